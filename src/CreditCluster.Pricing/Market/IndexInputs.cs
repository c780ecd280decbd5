using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;

namespace CreditCluster.Pricing.Market;

/// <summary>The terms and quotes of one series of a credit index, such as CDX IG 36.</summary>
/// <param name="Coupon">The fixed premium per year.</param>
/// <param name="Recovery">The conventional recovery rate, at which quoted spreads are converted.</param>
/// <param name="Quotes">Quoted spreads or upfronts at the coupon, on the live notional, in order of maturity.</param>
public sealed record IndexInputs(DiscountCurve Discount, double Coupon, double Recovery, CdsQuote[] Quotes)
{
    /// <summary>The number of names at launch; null for a pool so large that no one name counts.</summary>
    public int? Size { get; init; }

    /// <summary>The past defaults. An index that has any has a <see cref="Size"/>.</summary>
    public IndexDefault[] Defaults { get; init; } = [];

    /// <summary>The number of names that have not defaulted; null if there is no <see cref="Size"/>.</summary>
    public int? LiveNames => Size - Defaults.Length;

    /// <summary>The share of the notional at launch that is live today.</summary>
    public double Factor => Size is { } size ? (double)(size - Defaults.Length) / size : 1;

    /// <summary>The loss from <see cref="Defaults"/>, as a share of the notional at launch.</summary>
    internal double Loss => Defaults.Sum(past => (1 - past.Recovery) / Size!.Value);

    /// <summary>
    /// The quoted spread of an upfront: the par spread of the flat hazard rate that gives the upfront at the index's
    /// coupon and recovery. Null if no hazard rate does.
    /// </summary>
    internal double? QuotedSpreadOf(CdsSchedule schedule, double upfront)
    {
        try
        {
            return new CdsQuote(schedule, Coupon, upfront).QuotedSpreadOn(Discount, Recovery);
        }
        catch (PricingException)
        {
            return null;
        }
    }
}
