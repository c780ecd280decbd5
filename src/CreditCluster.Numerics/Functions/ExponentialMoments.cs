using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Numerics.Functions;

/// <summary>
/// <see cref="Elementary.MeanDecay"/> and <see cref="Elementary.RampDecay"/> from one short series, for loops that do
/// little else. The results agree with those functions to rounding, and not in every bit.
/// </summary>
public static class ExponentialMoments
{
    /// <summary>Up to this |x|, the terms that the series omits are below rounding.</summary>
    private const double SeriesLimit = 0.125;

    /// <summary>∫ e^(−xs) ds and ∫ s e^(−xs) ds over [0, 1].</summary>
    /// <returns>The first integral.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Of<T>(T x, out T ramp)
        where T : unmanaged, ILanes<T>
    {
        // ∫ (1 − s) e^(−xs) ds = Σ (−x)ⁿ/(n + 2)!, with the even and odd terms summed separately.
        var x2 = x * x;
        var even = T.Fma(T.Fma(T.Fma(x2, 1.0 / 3628800, 1.0 / 40320), x2, 1.0 / 720), x2, 1.0 / 24);
        var odd = T.Fma(T.Fma(T.Fma(x2, 1.0 / 362880, 1.0 / 5040), x2, 1.0 / 120), x2, 1.0 / 6);
        var minusX = -x;
        var fallingRamp = T.Fma(odd, minusX, T.Fma(even, x2, 1.0 / 2));
        var mean = T.Fma(fallingRamp, minusX, 1);
        ramp = mean - fallingRamp;
        var isFarFromZero = x2 > SeriesLimit * SeriesLimit;
        if (T.Any(isFarFromZero))
        {
            var decay = Elementary.Exp(minusX);
            mean = T.Select(isFarFromZero, (1 - decay) / x, mean);
            ramp = T.Select(isFarFromZero, (mean - decay) / x, ramp);
        }

        return mean;
    }
}
