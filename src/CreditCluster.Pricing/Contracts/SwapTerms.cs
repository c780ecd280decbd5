namespace CreditCluster.Pricing.Contracts;

/// <summary>How often a swap's premium is paid. The values are payments a year.</summary>
public enum PremiumFrequency
{
    Continuous = 0,
    Annual = 1,
    Semiannual = 2,
    Quarterly = 4,
}

/// <summary>The dates of a default swap, and so its two legs for a notional of 1.</summary>
public abstract class SwapTerms(double start, double maturity)
{
    public double Start => start;

    public double Maturity => maturity;

    /// <summary>The times at which survival decides a payment, rising.</summary>
    internal abstract IEnumerable<double> Dates { get; }

    /// <summary>When an upfront is paid.</summary>
    internal virtual double Settlement => Start;

    /// <summary>The part of a year for which premium had accrued before the start; null where the contract has no such thing.</summary>
    internal virtual double? Accrued => null;

    internal virtual Leg Protection => Leg.AtDefault(Start, Maturity);

    /// <summary>Pays a premium of 1 a year until default, with what has accrued by then.</summary>
    internal abstract Leg Annuity { get; }

    /// <summary>A swap with the same conventions and other dates.</summary>
    internal virtual SwapTerms Between(double from, double to) => new TextbookTerms(from, to);

    internal Leg BuyersLeg(double loss, double coupon) => loss * Protection + -coupon * Annuity;
}

/// <summary>Equal periods counted back from maturity, accrual in years, and accrued premium paid at the moment of default.</summary>
public sealed class TextbookTerms(double start, double maturity, PremiumFrequency premium = PremiumFrequency.Quarterly)
    : SwapTerms(start, maturity)
{
    public PremiumFrequency Premium => premium;

    internal override IEnumerable<double> Dates => [Start, .. PeriodEnds];

    internal override Leg Annuity
    {
        get
        {
            if (Premium == PremiumFrequency.Continuous)
                return new Leg([], [new Accrual(Start, Maturity, Running: 1)]);

            var ends = PeriodEnds;
            var periods = ends.Select((end, i) => new Accrual(i == 0 ? Start : ends[i - 1], end, Growth: 1)).ToArray();
            return new Leg(Array.ConvertAll(periods, period => new Payment(period.To, period.To, period.To - period.From)), periods);
        }
    }

    private double[] PeriodEnds => Premium == PremiumFrequency.Continuous ? [Maturity] : Schedule.PeriodEnds(Start, Maturity, (int)Premium);

    internal override SwapTerms Between(double from, double to) => new TextbookTerms(from, to, Premium);
}
