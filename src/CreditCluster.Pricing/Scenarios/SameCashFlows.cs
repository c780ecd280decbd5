using CreditCluster.Pricing.Claims;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>
/// Compares schedules by their legs. Standard spot trades share one object for each maturity, but a textbook or a
/// forward trade has a schedule of its own.
/// </summary>
internal sealed class SameCashFlows : IEqualityComparer<CdsSchedule>
{
    public static SameCashFlows Comparer { get; } = new();

    public bool Equals(CdsSchedule? x, CdsSchedule? y)
    {
        if (ReferenceEquals(x, y))
            return true;

        if (x is null || y is null || x.Start != y.Start || x.Maturity != y.Maturity)
            return false;

        var (left, right) = (x.RiskyAnnuity, y.RiskyAnnuity);
        return left.Payments.SequenceEqual(right.Payments) && left.Accruals.SequenceEqual(right.Accruals);
    }

    public int GetHashCode(CdsSchedule schedule) => HashCode.Combine(schedule.Start, schedule.Maturity);
}
