namespace CreditCluster.Pricing.Claims;

/// <summary>The dates of a CDS, and the protection leg and risky annuity that they give for a notional of 1.</summary>
public abstract class CdsSchedule(double start, double maturity)
{
    /// <summary>The time at which protection starts, in years from today.</summary>
    public double Start => start;

    /// <summary>The time at which protection ends, in years from today.</summary>
    public double Maturity => maturity;

    /// <summary>The times at which survival decides a payment, in increasing order.</summary>
    internal abstract IEnumerable<double> Dates { get; }

    /// <summary>The time at which an upfront is paid.</summary>
    internal virtual double SettlementTime => Start;

    /// <summary>
    /// The year fraction for which premium had accrued before the start; null if the convention has no accrued premium.
    /// </summary>
    internal virtual double? AccruedYearFraction => null;

    /// <summary>Pays 1 at a default between start and maturity. The caller scales by the loss given default.</summary>
    internal virtual Leg ProtectionLeg => Leg.AtDefault(Start, Maturity);

    /// <summary>The premium leg for a coupon of 1 a year, paid until default, with accrual on default.</summary>
    internal abstract Leg RiskyAnnuity { get; }

    /// <summary>The same without any refund of the premium that had accrued before the start.</summary>
    internal virtual Leg DirtyAnnuity => RiskyAnnuity;

    /// <summary>A schedule with this one's conventions, and another start and maturity.</summary>
    internal virtual CdsSchedule WithDates(double from, double to) => new TextbookCdsSchedule(from, to);

    /// <summary>The protection buyer's net cash flows: protection received less premium paid.</summary>
    internal Leg BuyersLeg(double lossGivenDefault, double coupon) =>
        lossGivenDefault * ProtectionLeg + -coupon * RiskyAnnuity;
}
