using CreditCluster.Pricing.Curves;

namespace CreditCluster.Pricing.Claims;

/// <summary>
/// The schedule of the ISDA standard CDS contract, as the ISDA standard model values it. A forward CDS is the standard
/// contract traded on its start date.
/// </summary>
/// <param name="today">The valuation date, which is time 0.</param>
/// <param name="start">The trade date, in years from today.</param>
/// <param name="end">The maturity date, later than <see cref="TradeDate"/>.</param>
public sealed class IsdaCdsSchedule(DateOnly today, double start, DateOnly end) : CdsSchedule(start, today.YearsTo(end))
{
    /// <summary>Premium accrues ACT/360.</summary>
    private const double AccrualBasis = 360;

    private Leg? spotProtection;
    private Leg? spotAnnuity;

    public DateOnly Today => today;

    public DateOnly MaturityDate { get; } = end;

    public DateOnly TradeDate => DateAt(Start);

    /// <summary>The calendar that moves the coupon and settlement dates.</summary>
    public HolidayCalendar Holidays { get; init; } = HolidayCalendar.WeekendsOnly;

    /// <summary>The time of cash settlement, which a cached annuity has as the time of its last payment.</summary>
    internal override double SettlementTime =>
        spotAnnuity?.Payments[^1].PaymentTime ?? Today.YearsTo(IsdaCalendar.CashSettlement(TradeDate, Holidays));

    /// <summary>The annuity's last payment is the refund of the accrued premium.</summary>
    internal override double? AccruedYearFraction => -RiskyAnnuity.Payments[^1].Amount;

    internal override IEnumerable<double> Dates => [Start, .. PeriodStarts.Skip(1).Select(TimeOfDayBefore), Maturity];

    /// <summary>The protection leg, which is cached as <see cref="RiskyAnnuity"/> is.</summary>
    internal override Leg ProtectionLeg => Start == 0 ? spotProtection ??= base.ProtectionLeg : base.ProtectionLeg;

    /// <summary>
    /// The clean risky annuity. A spot schedule caches the leg, because a book's many spot trades share a few
    /// schedules. A forward schedule does not, because forward trades may all differ.
    /// </summary>
    internal override Leg RiskyAnnuity
    {
        get
        {
            if (Start != 0)
                return BuildAnnuity();

            spotAnnuity ??= BuildAnnuity();
            return spotAnnuity;
        }
    }

    internal override Leg DirtyAnnuity => RiskyAnnuity with { Payments = RiskyAnnuity.Payments[..^1] };

    /// <summary>
    /// The date from which coupon dates are counted in quarters. For a standard maturity that gives the 20th of March,
    /// June, September and December.
    /// </summary>
    private DateOnly RollDate { get; init; } = end;

    private DateOnly StepInDate => TradeDate.AddDays(1);

    /// <summary>
    /// The accrual start date of each period. The maturity never starts a period, even when it is the step-in date.
    /// </summary>
    private IEnumerable<DateOnly> PeriodStarts
    {
        get
        {
            var inFirstPeriod = StepInDate < MaturityDate ? StepInDate : MaturityDate.AddDays(-1);
            return IsdaCalendar.CouponDatesFrom(inFirstPeriod, RollDate, Holidays)
                .TakeWhile(date => date < MaturityDate);
        }
    }

    internal override CdsSchedule WithDates(double from, double to) =>
        new IsdaCdsSchedule(Today, from, DateAt(to)) { Holidays = Holidays, RollDate = RollDate };

    /// <summary>
    /// Builds the clean risky annuity: the whole first coupon is paid, and the premium accrued at step-in is refunded
    /// at cash settlement.
    /// </summary>
    /// <remarks>
    /// Survival and default are observed at the end of a day, so a period's dates count from the day before.
    /// </remarks>
    private Leg BuildAnnuity()
    {
        const double AccrualPerYear = IsdaCalendar.DaysPerYear / AccrualBasis;
        const double HalfDay = 0.5 / IsdaCalendar.DaysPerYear;

        DateOnly[] bounds = [.. PeriodStarts, MaturityDate.AddDays(1)];
        var accruals = new Accrual[bounds.Length - 1];
        var payments = new Payment[bounds.Length];
        for (var i = 0; i < accruals.Length; i++)
        {
            var from = bounds[i];
            var to = bounds[i + 1];
            var accrualStart = TimeOfDayBefore(from);
            var accrualEnd = TimeOfDayBefore(to);

            var riskStart = Math.Max(accrualStart, Start);
            var accruedAtRiskStart = AccrualPerYear * (riskStart - accrualStart + HalfDay);
            accruals[i] = new Accrual(riskStart, accrualEnd, accruedAtRiskStart, AccrualPerYear);

            var paymentDate = to > MaturityDate ? Holidays.Following(MaturityDate) : to;
            var yearFraction = (to.DayNumber - from.DayNumber) / AccrualBasis;
            payments[i] = new Payment(accrualEnd, Today.YearsTo(paymentDate), yearFraction);
        }

        var refund = (bounds[0].DayNumber - StepInDate.DayNumber) / AccrualBasis;
        payments[^1] = new Payment(Start, SettlementTime, refund);
        return new Leg(payments, accruals);
    }

    private DateOnly DateAt(double time) => Today.AddDays((int)Math.Round(time * IsdaCalendar.DaysPerYear));

    private double TimeOfDayBefore(DateOnly date) => Today.YearsTo(date.AddDays(-1));
}
