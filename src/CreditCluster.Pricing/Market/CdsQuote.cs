using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using static System.FormattableString;

namespace CreditCluster.Pricing.Market;

/// <summary>
/// A market quote: the CDS is worth zero when the protection buyer pays <paramref name="Spread"/> a year and the
/// upfront.
/// </summary>
/// <param name="Upfront">
/// The clean upfront, paid at cash settlement, for a notional of 1. If null, and there is no
/// <see cref="QuotedSpread"/>, the spread is the par spread.
/// </param>
public sealed record CdsQuote(CdsSchedule Schedule, double Spread, double? Upfront = null)
{
    /// <summary>The quote's maturity as the user wrote it.</summary>
    public string Name { get; init; } = Invariant($"{Schedule.Maturity:G6}");

    /// <summary>
    /// The quoted, or conventional, spread. It stands for the upfront at the coupon <see cref="Spread"/>, under the
    /// flat hazard rate for which it is the par spread. Null for a quote of another kind.
    /// </summary>
    public double? QuotedSpread { get; init; }

    /// <summary>True if no upfront is paid, so that <see cref="Spread"/> is the par spread.</summary>
    internal bool IsParSpread => Upfront is null && QuotedSpread is null;

    /// <summary>The words by which errors and warnings refer to the quote.</summary>
    internal string Description =>
        (QuotedSpread is null ? "the quote" : "the quoted spread") +
        Invariant($" of {(QuotedSpread ?? Spread) / BasisPoints.One:G10} bp") +
        (Upfront is { } upfront ? Invariant($" and {100 * upfront:G10} points") : "") +
        $" at maturity {Name}";

    /// <summary>A quote of the same CDS as a par spread.</summary>
    internal CdsQuote AsParSpread(double parSpread) =>
        this with { Spread = parSpread, Upfront = null, QuotedSpread = null };

    /// <summary>A quote of the same CDS, at the same coupon, as a quoted spread.</summary>
    internal CdsQuote AsQuotedSpread(double quotedSpread) => this with { Upfront = null, QuotedSpread = quotedSpread };

    /// <summary>The quoted spread: the par spread of the flat hazard rate that reprices this quote.</summary>
    /// <exception cref="PricingException">No flat hazard rate does.</exception>
    internal double QuotedSpreadOn(DiscountCurve discount, double recovery)
    {
        if (QuotedSpread is { } quotedSpread)
            return quotedSpread;

        var flat = HazardBootstrap.Fit([this], discount, recovery);
        return LegPricer.ParSpread(Schedule, new CreditMarket(discount, flat, recovery));
    }

    /// <summary>The protection buyer's net cash flows, including the upfront.</summary>
    /// <exception cref="PricingException">No flat hazard rate gives the quoted spread.</exception>
    internal Leg BuyersLeg(DiscountCurve discount, double recovery) =>
        Schedule.BuyersLeg(1 - recovery, Spread) + UpfrontLeg(discount, recovery);

    /// <summary>The protection buyer's cash flow at cash settlement.</summary>
    /// <exception cref="PricingException">No flat hazard rate gives the quoted spread.</exception>
    internal Leg UpfrontLeg(DiscountCurve discount, double recovery) =>
        new([new Payment(0, Schedule.SettlementTime, -UpfrontOn(discount, recovery) ?? 0)], []);

    /// <summary>The upfront, or the one that the quoted spread stands for; null for a par spread.</summary>
    /// <exception cref="PricingException">No flat hazard rate gives the quoted spread.</exception>
    internal double? UpfrontOn(DiscountCurve discount, double recovery)
    {
        if (QuotedSpread is not { } quotedSpread)
            return Upfront;

        var running = Schedule.BuyersLeg(1 - recovery, Spread);
        var flat = HazardBootstrap.Fit([AsParSpread(quotedSpread)], discount, recovery);
        return LegPricer.PresentValue(running, discount, flat) / discount.DiscountFactor(Schedule.SettlementTime);
    }
}
