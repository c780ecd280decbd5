using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;

namespace CreditCluster.Pricing.Contracts;

/// <summary>A credit default swap, spot or forward. A default before the start cancels a forward CDS.</summary>
/// <param name="Coupon">The premium per year; null for today's par spread.</param>
public sealed record Cds(CdsSchedule Schedule, double? Coupon = null, Side Side = Side.Buyer, double Notional = 1)
    : Contract
{
    public override IEnumerable<double> Dates => Schedule.Dates;

    public override double Maturity => Schedule.Maturity;

    internal double SignedNotional => (int)Side * Notional;

    internal override Claim[] Claims(CreditMarket market) => [Schedule.ProtectionLeg, Schedule.RiskyAnnuity];

    internal override Valuation Report(CreditMarket market, ReadOnlySpan<Estimate> claims)
    {
        var protectionLeg = market.LossGivenDefault * claims[0];
        var riskyAnnuity = claims[1];
        var parSpread = protectionLeg / riskyAnnuity;

        // A par coupon is a term of the contract, so it comes from the curve and not from the Monte Carlo sample.
        var coupon = CouponIn(market);
        var pv = Pv(coupon, parSpread, riskyAnnuity);
        var pvMeasure = new Measure(Measure.Pv, pv);
        var spreadMeasure = new Measure(Measure.ParSpread, parSpread / BasisPoints.One);
        var annuityMeasure = new Measure("annuity", riskyAnnuity);
        if (Schedule.AccruedYearFraction is not { } accruedYearFraction)
            return Valuation.Of(pvMeasure, spreadMeasure, annuityMeasure);

        // A forward contract's upfront is paid only if the issuer survives to the start.
        var settlementDiscount = market.Discount.DiscountFactor(Schedule.SettlementTime);
        var upfront = pv / (settlementDiscount * market.Survival.Probability(Schedule.Start));
        var accrued = SignedNotional * coupon * accruedYearFraction;
        return Valuation.Of(
            pvMeasure,
            spreadMeasure,
            annuityMeasure,
            new("upfront", upfront),
            new("accrued", accrued),
            new("cashAmount", upfront - accrued));
    }

    /// <summary>The premium per year, where <paramref name="market"/> is today's.</summary>
    internal double CouponIn(CreditMarket market) => Coupon ?? LegPricer.ParSpread(Schedule, market);

    /// <summary>The present value alone, where interest rates are independent of default.</summary>
    internal double Pv(CreditMarket market)
    {
        var (parSpread, riskyAnnuity) = LegPricer.ParSpreadAndAnnuity(Schedule, market);
        return Pv(Coupon ?? parSpread, parSpread, riskyAnnuity).Value;
    }

    internal override Contract WithTermsFixed(CreditMarket market) =>
        Coupon is null ? this with { Coupon = CouponIn(market) } : this;

    internal override Estimate ValueOnDefault(CreditMarket market, Estimate pv) =>
        Schedule.Start == 0 ? SignedNotional * market.LossGivenDefault : 0;

    private Estimate Pv(double coupon, Estimate parSpread, Estimate riskyAnnuity) =>
        SignedNotional * (parSpread - coupon) * riskyAnnuity;
}
