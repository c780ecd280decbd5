using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Curves;

namespace CreditCluster.Pricing.Models.Copula;

/// <summary>One constituent's default curve and the loadings of its latent variable.</summary>
/// <param name="Loading">√ρ, the loading on the common factor.</param>
/// <param name="IdiosyncraticLoading">√(1 − ρ), the loading on the issuer's own normal variable.</param>
/// <param name="Count">The number of identical issuers.</param>
internal sealed record Marginal(HazardCurve Curve, double Loading, double IdiosyncraticLoading, int Count)
{
    /// <summary>The issuer has defaulted by the time if its latent variable is below this threshold.</summary>
    public double Threshold(double time) => Math.Clamp(Gaussian.Quantile(Curve.DefaultProbability(time)), -1e3, 1e3);

    /// <summary>The derivative of <see cref="Threshold"/> in time.</summary>
    public double ThresholdSlope(double time) =>
        Curve.Hazard.ValueAfter(time) * Curve.Probability(time) / Math.Max(Gaussian.Density(Threshold(time)), 1e-300);

    /// <summary>The default threshold for the issuer's own normal variable, given the common factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ConditionalThreshold(double threshold, double factor) =>
        (threshold - Loading * factor) / IdiosyncraticLoading;
}
