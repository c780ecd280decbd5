using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Numerics.Functions;

/// <summary>The functions of <see cref="Gaussian"/> on spans of any length, with the same bits.</summary>
public static class GaussianSpans
{
    /// <summary>Replaces each value x by N(x).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Cdf(Span<double> values)
    {
        foreach (ref var value in MemoryMarshal.Cast<double, Lanes256>(values))
            value = Gaussian.Cdf(value);

        foreach (ref var value in values[(values.Length - values.Length % Lanes256.Count)..])
            value = Gaussian.Cdf(value);
    }
}
