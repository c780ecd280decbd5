using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Analytic;

/// <summary>Chooses the times at which the recursion computes a basket's loss distribution.</summary>
internal static class BasketTimeNodes
{
    /// <summary>The least length of the first interpolation piece, in years.</summary>
    private const double MinFirstLength = 1e-6;

    /// <summary>Nodes up to maturity, in pieces that end at the curves' knots and at the model's kinks.</summary>
    public static ChebyshevNodes Of(Constituent[] constituents, double maturity)
    {
        var curveKnots = constituents
            .Select(constituent => constituent.Survival)
            .OfType<HazardCurve>()
            .SelectMany(curve => curve.Hazard.Knots)
            .Where(knot => knot < maturity);
        var knots = ChebyshevNodes.CommonestKnots(curveKnots).Concat(DefaultLossModel.Of(constituents).Kinks(maturity));
        return new ChebyshevNodes(ChebyshevNodes.GradedBounds(0, maturity, knots, FirstLength(constituents, maturity)));
    }

    /// <summary>
    /// The length of the first piece. It is shorter the sooner a first default is likely, and also while much of its
    /// hazard lies in its first quarter, as it does for a process that starts next to default.
    /// </summary>
    private static double FirstLength(Constituent[] constituents, double maturity)
    {
        double HazardTo(double time) =>
            -constituents.Sum(constituent => constituent.Count * constituent.Survival.LogProbability(time));

        var length = 1 / Math.Clamp(HazardTo(maturity) / maturity, 16, 1 / MinFirstLength);
        while (length / 4 > MinFirstLength && HazardTo(length / 4) > 0.3 * HazardTo(length))
            length /= 4;

        return length;
    }
}
