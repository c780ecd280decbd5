using CreditCluster.Pricing.Curves;

namespace CreditCluster.Pricing.Models.Copula;

/// <summary>
/// The times at which the default curves of two highly correlated issuers cross. Until then one of the two nearly
/// always defaults first, and from then on the other, so the basket's expected losses have a kink there.
/// </summary>
internal static class CurveCrossings
{
    /// <summary>Issuers with a greater loading on their own variable change places gradually.</summary>
    private const double MaxIdiosyncraticLoading = 0.15;

    /// <summary>A change of places that takes longer than this, in years, is as smooth as the curves.</summary>
    private const double MaxDuration = 0.5;

    /// <summary>The budget for crossings times constituents. In a large basket each crossing matters less.</summary>
    private const int CrossingsTimesConstituents = 640;

    private const int MinCrossings = 4;

    /// <summary>The crossings before a maturity at which the issuers' densities of default differ most.</summary>
    public static IEnumerable<double> Sharpest(Marginal[] marginals, double maturity)
    {
        var correlated = Array.FindAll(marginals, each => each.IdiosyncraticLoading < MaxIdiosyncraticLoading);
        if (correlated.Length < 2)
            return [];

        return correlated
            .SelectMany((first, index) => correlated.Take(index).SelectMany(second => Between(first, second, maturity)))
            .OrderByDescending(crossing => crossing.Size)
            .Select(crossing => crossing.Time)
            .Take(Math.Max(CrossingsTimesConstituents / correlated.Length, MinCrossings));
    }

    /// <summary>Between the knots of two curves, the gap between their cumulative hazards is linear in time.</summary>
    private static IEnumerable<(double Time, double Size)> Between(Marginal first, Marginal second, double maturity)
    {
        PiecewiseConstant one = first.Curve.Hazard;
        PiecewiseConstant other = second.Curve.Hazard;
        for (double from = 0, to; from < maturity; from = to)
        {
            to = Math.Min(Math.Min(one.KnotAfter(from), other.KnotAfter(from)), maturity);
            var hazardGap = one.ValueAfter(from) - other.ValueAfter(from);
            var time = from - (one.Integral(from) - other.Integral(from)) / hazardGap;
            if (time > from && time < to && Duration(first, second, time) < MaxDuration)
                yield return (time, Math.Abs(hazardGap) * first.Curve.Probability(time));
        }
    }

    /// <summary>The time in which the thresholds move apart by a deviation of the latent variables' gap.</summary>
    private static double Duration(Marginal first, Marginal second, double time)
    {
        var variance = first.IdiosyncraticLoading * first.IdiosyncraticLoading
            + second.IdiosyncraticLoading * second.IdiosyncraticLoading;
        return Math.Sqrt(variance) / Math.Abs(first.ThresholdSlope(time) - second.ThresholdSlope(time));
    }
}
