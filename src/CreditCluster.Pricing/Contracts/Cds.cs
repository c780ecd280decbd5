using CreditCluster.Numerics;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Contracts;

/// <summary>Which side of protection is held. The values are the signs of the buyer's value.</summary>
public enum Side
{
    Buyer = 1,
    Seller = -1,
}

/// <summary>A credit default swap, spot or forward. A default before its start cancels it.</summary>
/// <param name="Coupon">The premium a year; null for today's par spread.</param>
public sealed record Cds(SwapTerms Terms, double? Coupon = null, Side Side = Side.Buyer, double Notional = 1) : Contract
{
    public override IEnumerable<double> Dates => Terms.Dates;

    public override double Maturity => Terms.Maturity;

    internal override Claim[] Claims(CreditMarket market) => [Terms.Protection, Terms.Annuity];

    internal override Valuation Report(CreditMarket market, ReadOnlySpan<Estimate> claims)
    {
        var protection = market.Loss * claims[0];
        var annuity = claims[1];
        var parSpread = protection / annuity;

        // A par coupon is a term of the contract, so it comes from the curve and not from the sample.
        var coupon = Coupon ?? ClosedForm.Forward(Terms, market).Spread;
        return Valuation.Of(
            new Measure("pv", (int)Side * Notional * (parSpread - coupon) * annuity),
            new Measure("parSpreadBp", parSpread / BasisPoints.One),
            new Measure("annuity", annuity));
    }
}
