using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;
using MathNet.Numerics.Integration;

namespace CreditCluster.Pricing.Models.Copula;

/// <summary>The joint defaults of a basket under the one-factor Gaussian copula.</summary>
internal sealed class CopulaLossModel(Constituent[] constituents) : DefaultLossModel
{
    /// <summary>The common factor is integrated over this many standard deviations on each side of zero.</summary>
    private const double FactorRange = 8.5;

    /// <summary>The greatest width of a quadrature panel, in standard deviations of the common factor.</summary>
    private const double MaxPanelWidth = 2.5;

    /// <summary>
    /// A panel spans at most this many standard errors of the factor, as the defaults would estimate the factor. Over a
    /// shorter span the loss hardly moves.
    /// </summary>
    private const double PanelDeviations = 5;

    /// <summary>A floor on √(1 − ρ), so that a correlation of 1 needs no formula of its own.</summary>
    private const double MinIdiosyncraticLoading = 1e-9;

    /// <summary>An issuer whose conditional threshold is this far from 0 tells nothing about the factor.</summary>
    private const double MaxInformativeDistance = 20;

    private static readonly GaussLegendreRule PanelRule = new(0, 1, 8);

    private readonly Marginal[] marginals = Array.ConvertAll(constituents, constituent =>
    {
        var correlation = ((GaussianCopulaModel)constituent.Issuer.Model).Correlation;
        var idiosyncraticLoading = Math.Max(Math.Sqrt(1 - correlation), MinIdiosyncraticLoading);
        var curve = (HazardCurve)constituent.Survival;
        return new Marginal(curve, Math.Sqrt(correlation), idiosyncraticLoading, constituent.Count);
    });

    public override double DrawCost => 0.5;

    public override IEnumerable<double> Kinks(double maturity) => CurveCrossings.Sharpest(marginals, maturity);

    public override IEnumerable<FactorState> FactorStates(double time, bool withDensities)
    {
        var thresholds = Array.ConvertAll(marginals, name => name.Threshold(time));
        var thresholdSlopes = withDensities
            ? Array.ConvertAll(marginals, name => name.ThresholdSlope(time) / name.IdiosyncraticLoading)
            : [];
        for (double from = -FactorRange, width = MaxPanelWidth; from < FactorRange; from += width)
        {
            width = PanelWidth(thresholds, from, greatest: Math.Min(MaxPanelWidth, 64 * width));
            for (var node = 0; node < PanelRule.Order; node++)
            {
                var factor = from + width * PanelRule.GetAbscissa(node);
                var weight = width * PanelRule.GetWeight(node) * Gaussian.Density(factor);
                yield return StateAt(factor, weight, thresholds, thresholdSlopes);
            }
        }
    }

    public override IDefaultSampler CreateSampler<T>(SamplerSetup setup, RowPool rows) =>
        new CopulaSampler<T>(marginals, setup, rows);

    private double PanelWidth(double[] thresholds, double from, double greatest)
    {
        var width = greatest;
        while (!IsNarrowEnough(thresholds, from, width))
            width *= 0.7;

        return width;
    }

    /// <param name="thresholdSlopes">Those of the conditional thresholds; empty if no densities are wanted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FactorState StateAt(double factor, double weight, double[] thresholds, double[] thresholdSlopes)
    {
        var all = marginals;
        var probabilities = new double[all.Length];
        for (var i = 0; i < all.Length; i++)
            probabilities[i] = all[i].ConditionalThreshold(thresholds[i], factor);

        var densities = probabilities.AsSpan(0, thresholdSlopes.Length).ToArray();
        GaussianSpans.Density(densities);
        for (var i = 0; i < densities.Length; i++)
            densities[i] *= weight * thresholdSlopes[i];

        GaussianSpans.Cdf(probabilities);
        return new FactorState(weight, probabilities, densities);
    }

    /// <summary>
    /// Whether a panel is within <see cref="PanelDeviations"/>, by approximately the greatest Fisher information that
    /// the defaults carry about the factor anywhere on it.
    /// </summary>
    /// <remarks>Constituents without issuers join the basket one at a time, so only their greatest counts.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsNarrowEnough(double[] thresholds, double from, double width)
    {
        var to = from + width;
        var sum = 0.0;
        var greatestOfEmpty = 0.0;
        for (var i = 0; i < marginals.Length; i++)
        {
            var marginal = marginals[i];
            var reach = MaxInformativeDistance * marginal.IdiosyncraticLoading;
            if (thresholds[i] - marginal.Loading * to >= reach || thresholds[i] - marginal.Loading * from <= -reach)
                continue;

            var lowest = marginal.ConditionalThreshold(thresholds[i], to);
            var highest = marginal.ConditionalThreshold(thresholds[i], from);
            var nearest = Math.Clamp(0, lowest, highest);
            var slope = marginal.Loading / marginal.IdiosyncraticLoading;
            var information =
                Math.Max(marginal.Count, 1) * slope * slope * 2 / Math.PI * Elementary.Exp(-nearest * nearest / 4);
            if (marginal.Count > 0)
                sum += information;
            else
                greatestOfEmpty = Math.Max(greatestOfEmpty, information);

            if (width * width * (sum + greatestOfEmpty) > PanelDeviations * PanelDeviations)
                return false;
        }

        return true;
    }
}
