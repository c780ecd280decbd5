using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;

namespace CreditCluster.Pricing.Contracts;

/// <summary>
/// Reports the distribution of a basket's loss up to <paramref name="Horizon"/>, as a share of the basket's notional.
/// </summary>
/// <param name="Confidence">The confidence level of the value at risk and the expected shortfall.</param>
public sealed record PortfolioLoss(double Horizon, double Confidence = 0.99) : BasketContract
{
    /// <summary>With fewer paths than this beyond the value at risk, the standard errors are unreliable.</summary>
    private const int MinTailPaths = 20;

    private static readonly Warning FewTailPaths = new(
        "fewTailPaths", $"fewer than {MinTailPaths} paths lie beyond the value at risk, so its errors are rough");

    public override IEnumerable<double> Dates => [Horizon];

    public override double Maturity => Horizon;

    public override bool HasPv => false;

    internal override PayoffKind PayoffKind => PayoffKind.Probability;

    internal override LayerLeg[] Claims => [LayerLeg.ExpectedWriteDown(LossLayer.Whole, Horizon)];

    internal override Valuation Report(
        SurvivalCurve[] curves, PriorDefaults prior, Estimate[] claims, Estimate[] baseClaims) =>
        WarningIfUnreached(claims[0], curves)
        ?? Valuation.Of(new Measure(Measure.ExpectedLoss, prior.Loss + claims[0]));

    /// <summary>
    /// Adds the results that need the whole distribution: value at risk, expected shortfall and the table of losses.
    /// </summary>
    /// <param name="valuation">The result of <see cref="Report"/>, returned as it is if it has no measures.</param>
    internal Valuation WithDistribution(Valuation valuation, LossDistribution distribution)
    {
        var valueAtRisk = new Measure(Measure.ValueAtRisk, distribution.ValueAtRisk(Confidence));
        var shortfall = new Measure(Measure.ExpectedShortfall, distribution.ExpectedShortfall(Confidence));
        if (valuation.Measures.Count == 0)
            return valuation;

        var tailPaths = distribution.Samples * (1 - Confidence);
        return valuation with
        {
            Measures = [.. valuation.Measures, valueAtRisk, shortfall],
            Tables = [distribution.ToTable("distribution")],
            Warnings = tailPaths < MinTailPaths ? [FewTailPaths] : [],
        };
    }
}
