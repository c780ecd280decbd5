using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Indices;

/// <summary>
/// Values an index's tranche as the difference of two that attach at 0, each in the Gaussian copula at the base
/// correlation of its detachment (McGinty and others, 2004).
/// </summary>
public static class IndexTranchePricer
{
    /// <summary>An arbitrage below this share of the outstanding tranche is too small to be warned of.</summary>
    private const double ArbitrageTolerance = 1e-6;

    /// <summary>A bound on the quadrature's error in an expected loss, as a share of the pool.</summary>
    private const double QuadratureError = 1e-8;

    private static readonly Warning WrittenDown = new(
        "writtenDown", "past defaults leave none of it, so it is worth nothing and has no par spread");

    /// <summary>
    /// The tranche's measures and, from the same pricing, the tranche to revalue after a move with its value today. It
    /// has today's par spread as its coupon, if it had none.
    /// </summary>
    /// <remarks>The par spread and the upfront in percent do not depend on the side.</remarks>
    /// <exception cref="PricingException">A name's default probability is negative.</exception>
    public static (Valuation Valuation, IndexTranche Fixed, double FixedPv) ValueAndFixCoupon(
        IndexTranche tranche, IndexMarket market, BaseCorrelations correlations, CancellationToken cancellation)
    {
        var pool = new TranchePool(market, tranche.Schedule);
        var priced = Price(tranche, pool, correlations, cancellation);
        var withCoupon = tranche with { Coupon = tranche.Coupon ?? priced.ParSpread };
        return (Report(pool, correlations, priced), withCoupon, (priced with { Tranche = withCoupon }).Pv);
    }

    /// <summary>The clean present value alone.</summary>
    public static double Pv(
        IndexTranche tranche, IndexMarket market, BaseCorrelations correlations, CancellationToken cancellation) =>
        Price(tranche, new TranchePool(market, tranche.Schedule), correlations, cancellation).Pv;

    /// <summary>The protection that is paid at once for the defaults that a moved market has beyond today's.</summary>
    public static double ProtectionPaid(IndexTranche tranche, IndexMarket today, IndexMarket moved)
    {
        double LossIn(IndexMarket market) => Math.Clamp(market.Inputs.Loss, tranche.Attachment, tranche.Detachment);

        return PoolNotional(tranche) * (LossIn(moved) - LossIn(today));
    }

    /// <summary>
    /// The change in the present value when one constituent at a time has a bumped curve, and when it defaults today,
    /// with the protection that is then paid. The coupon, the multipliers and the base correlations are kept.
    /// </summary>
    /// <param name="bumpedConstituents">Each constituent's bumped market before the multipliers, or null.</param>
    /// <param name="wantsJumps">False to leave the jumps to default empty.</param>
    /// <returns>The changes by the constituents' positions; empty if the index has no constituents.</returns>
    public static (double[] Cs01, double[] JumpToDefault) IssuerRisk(
        IndexTranche tranche,
        IndexMarket market,
        BaseCorrelations correlations,
        CreditMarket?[] bumpedConstituents,
        bool wantsJumps,
        CancellationToken cancellation)
    {
        if (!market.HasConstituents)
            return ([], []);

        ArgumentOutOfRangeException.ThrowIfNotEqual(bumpedConstituents.Length, market.Names.Length);
        var pool = new TranchePool(market, tranche.Schedule);
        var coupon = tranche.Coupon ?? Price(tranche, pool, correlations, cancellation).ParSpread;
        var changes = new NameChanges(pool, [.. market.Names.Zip(bumpedConstituents, WithBumpedCurve)]);
        if (pool.Outstanding(tranche.Attachment, tranche.Detachment) > 0)
        {
            var (lower, upper) = BaseTranches(tranche, pool, correlations, cancellation);
            upper.AddChanges(coupon, PoolNotional(tranche), changes);
            lower.AddChanges(coupon, -PoolNotional(tranche), changes);
        }

        // Another recovery rate changes the amount that a default adds, and not only its probability.
        var fixedTranche = tranche with { Coupon = coupon };
        double? pv = null;
        foreach (var (position, bumped) in bumpedConstituents.Index())
        {
            if (bumped is null || bumped.Recovery.Mean == market.Names[position].Recovery.Mean)
                continue;

            pv ??= Pv(fixedTranche, market, correlations, cancellation);
            var moved = market.WithConstituent(position, bumped);
            changes.OnBump[position] = Pv(fixedTranche, moved, correlations, cancellation) - pv.Value;
        }

        return (changes.OnBump, wantsJumps ? changes.OnDefault : []);

        CreditMarket WithBumpedCurve(CreditMarket name, CreditMarket? bumped) =>
            bumped is null ? name : market.Adjusted(bumped);
    }

    private static Valuation Report(TranchePool pool, BaseCorrelations correlations, Priced priced)
    {
        var tranche = priced.Tranche;
        Measure[] amounts = [new(Measure.Pv, priced.Pv), new("upfront", priced.Pv / pool.SettlementDiscount)];
        Measure[] terms =
        [
            new("factor", Math.Min(priced.Outstanding / (tranche.Detachment - tranche.Attachment), 1)),
            new("attachmentCorrelation", correlations.At(tranche.Attachment)),
            new("detachmentCorrelation", correlations.At(tranche.Detachment)),
        ];
        if (priced.Outstanding == 0)
            return new Valuation([.. amounts, .. terms], [WrittenDown]);

        Measure[] quotes =
        [
            new("upfrontPercent", 100 * priced.BuyersValue / (priced.Outstanding * pool.SettlementDiscount)),
            new(Measure.ParSpread, priced.ParSpread / BasisPoints.One),
        ];
        return new Valuation([.. amounts, .. quotes, .. terms], ArbitrageIn(priced) is { } warning ? [warning] : []);
    }

    /// <summary>The notional of the whole pool at launch, of which the tranche's notional is a part.</summary>
    private static double PoolNotional(IndexTranche tranche) =>
        tranche.Notional / (tranche.Detachment - tranche.Attachment);

    private static (BaseTranche Lower, BaseTranche Upper) BaseTranches(
        IndexTranche tranche, TranchePool pool, BaseCorrelations correlations, CancellationToken cancellation) => (
        new BaseTranche(pool, tranche.Attachment, correlations.At(tranche.Attachment), cancellation),
        new BaseTranche(pool, tranche.Detachment, correlations.At(tranche.Detachment), cancellation));

    private static Priced Price(
        IndexTranche tranche, TranchePool pool, BaseCorrelations correlations, CancellationToken cancellation)
    {
        var outstanding = pool.Outstanding(tranche.Attachment, tranche.Detachment);
        if (outstanding == 0)
            return new Priced(tranche, Outstanding: 0, ExpectedLosses: [], Protection: 0, Annuity: 0);

        var (lower, upper) = BaseTranches(tranche, pool, correlations, cancellation);
        var writeDowns = upper.Expected() - lower.Expected();
        var (protection, annuity) = writeDowns.Legs(pool, outstanding);
        return new Priced(tranche, outstanding, writeDowns.ByLosses, protection, annuity);
    }

    /// <summary>The warning for expected losses that no distribution of defaults could give; otherwise null.</summary>
    private static Warning? ArbitrageIn(Priced priced)
    {
        static Warning Arbitrage(string fault) =>
            new("arbitrage", $"its base correlations allow arbitrage: its expected loss {fault}");

        var tolerance = ArbitrageTolerance * priced.Outstanding + QuadratureError;
        if (priced.ExpectedLosses.Min() < -tolerance)
            return Arbitrage("is negative at some time up to maturity");

        var greatest = 0.0;
        foreach (var loss in priced.ExpectedLosses)
        {
            if (loss < greatest - tolerance)
                return Arbitrage("falls with time");

            greatest = Math.Max(greatest, loss);
        }

        return greatest > priced.Outstanding + tolerance ? Arbitrage("is more than its notional") : null;
    }

    /// <summary>A tranche's values. Amounts but <see cref="Pv"/> are shares of the pool at launch.</summary>
    /// <param name="ExpectedLosses">The expected further loss at each of the pool's nodes.</param>
    private sealed record Priced(
        IndexTranche Tranche, double Outstanding, double[] ExpectedLosses, double Protection, double Annuity)
    {
        public double ParSpread => Outstanding == 0 ? 0 : Protection / Annuity;

        public double BuyersValue => Tranche.Coupon is { } coupon ? Protection - coupon * Annuity : 0;

        public double Pv => BuyersValue == 0 ? 0 : PoolNotional(Tranche) * BuyersValue;
    }
}
