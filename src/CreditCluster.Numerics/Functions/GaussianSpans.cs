using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Numerics.Functions;

/// <summary>The functions of <see cref="Gaussian"/> on spans of any length.</summary>
public static class GaussianSpans
{
    /// <summary>Beyond this distance from 0 the density underflows to 0, and N is 0 or 1.</summary>
    private const double Saturation = 40;

    /// <summary>Replaces each value x by N(x).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Cdf(Span<double> values)
    {
        foreach (ref var value in MemoryMarshal.Cast<double, Lanes256>(values))
            value = IsSaturated(value) ? (value > 0) & 1 : Gaussian.Cdf(value);

        foreach (ref var value in values[(values.Length - values.Length % Lanes256.Count)..])
            value = Gaussian.Cdf(value);
    }

    /// <summary>Replaces each value x by the density at x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Density(Span<double> values)
    {
        var peak = Gaussian.Density(0);
        foreach (ref var value in MemoryMarshal.Cast<double, Lanes256>(values))
            value = IsSaturated(value) ? 0 : peak * Elementary.Exp(-0.5 * value * value);

        foreach (ref var value in values[(values.Length - values.Length % Lanes256.Count)..])
            value = Gaussian.Density(value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSaturated(Lanes256 x) => Lanes256.MaskBits(Lanes256.Abs(x) > Saturation) == 0b1111;
}
