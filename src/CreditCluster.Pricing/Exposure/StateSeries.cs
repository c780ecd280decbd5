using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Exposure;

/// <summary>
/// Writes the value of any leg on a future date as a short polynomial in x = exp(−β y) − 1, where y is the issuer's
/// state on that date. All legs share the powers of x, so their sum costs no more on a path than one of them.
/// </summary>
/// <remarks>
/// By the affine transform a leg is Σ w exp(A − B y), and exp(−B y) = (1 + x)^(B/β) has a binomial series. With n
/// terms, β is the largest B over n − 1. Ten terms are right to 10⁻⁹ while B y is below 2, and to 0.001 up to 10. A
/// distressed issuer takes more.
/// </remarks>
internal sealed class StateSeries
{
    private const int MinTerms = 10;

    /// <summary>With more terms, the binomial coefficients would cancel to no digits that matter.</summary>
    private const int MaxTerms = 30;

    /// <summary>Beyond this B y in the mean state, even the most terms may be off by 0.01% of the notional.</summary>
    private const double MaxExponent = 45;

    /// <summary>By node and power, the series of the chance to survive to that node.</summary>
    private readonly double[] ofNodes;

    /// <summary>Expands the survival probabilities.</summary>
    /// <param name="times">The nodes, of which the first is the date.</param>
    public StateSeries(AffineDynamics dynamics, double[] times)
    {
        var transforms = Array.ConvertAll(times, time => dynamics.ConditionalSurvival(times[0], time));
        var largest = transforms.Max(transform => transform.B);
        Terms = largest > 0 ? (int)Math.Clamp(4 * largest * dynamics.MeanState(times[0]), MinTerms, MaxTerms) : 1;
        Rate = largest / Math.Max(Terms - 1, 1);
        ofNodes = new double[times.Length * Terms];
        foreach (var (node, (a, b)) in transforms.Index())
        {
            var coefficient = Elementary.Exp(a);
            for (var n = 0; n < Terms; n++)
            {
                ofNodes[node * Terms + n] = coefficient;
                coefficient *= (b / Rate - n) / (n + 1);
            }
        }
    }

    /// <summary>β. It is 0 for a deterministic intensity, whose series has one term.</summary>
    public double Rate { get; }

    public int Terms { get; }

    /// <summary>Whether the series are accurate on some dates, for legs that end by a horizon.</summary>
    public static bool IsAccurate(AffineDynamics dynamics, IEnumerable<double> dates, double horizon) => dates
        .Where(date => date < horizon)
        .All(date => dynamics.ConditionalSurvival(date, horizon).B * dynamics.MeanState(date) <= MaxExponent);

    /// <summary>The variable x of the series, for some states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Variable<T>(T rate, T states)
        where T : unmanaged, ILanes<T> => Elementary.Exp(-rate * states) - 1;

    /// <summary>The coefficients, from the constant on, of the leg that has a weight for each node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] CoefficientsOf(double[] weights)
    {
        var coefficients = new double[Terms];
        for (var node = 0; node < weights.Length; node++)
        {
            for (var n = 0; n < coefficients.Length; n++)
                coefficients[n] += weights[node] * ofNodes[node * Terms + n];
        }

        return coefficients;
    }
}
