namespace CreditCluster.Pricing.Claims;

/// <summary>
/// Compares schedules by their dates and cash flows, on which all nodes agree. Standard spot trades share one object
/// for each maturity, but a textbook or a forward trade has a schedule of its own.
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

        // The protection leg follows from the start and the maturity.
        var left = x.RiskyAnnuity;
        var right = y.RiskyAnnuity;
        return left.Payments.SequenceEqual(right.Payments) && left.Accruals.SequenceEqual(right.Accruals);
    }

    public int GetHashCode(CdsSchedule schedule) => HashCode.Combine(schedule.Start, schedule.Maturity);
}
