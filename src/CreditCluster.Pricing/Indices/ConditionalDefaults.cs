using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Indices;

/// <summary>
/// The default probabilities on a pool's curves, given the Gaussian copula's common factor. Each call overwrites the
/// result of the one before.
/// </summary>
internal sealed class ConditionalDefaults(FactorQuadrature copula, int curves) : IKernel<Vector512<double>[]>
{
    private readonly Vector512<double>[] values = new Vector512<double>[curves];

    /// <summary>The number of vectors that hold conditional thresholds for the kernel.</summary>
    private int filled;

    /// <summary>For each curve, the default probability in each of a panel's states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector512<double>[] On(FactorPanel panel, double[] thresholds)
    {
        var common = panel.Factors * copula.Loading;
        var scale = 1 / copula.OwnLoading;
        for (var curve = 0; curve < values.Length; curve++)
            values[curve] = (Vector512.Create(thresholds[curve]) - common) * scale;

        filled = values.Length;
        return this.Run(Kernels.Widest);
    }

    /// <summary>For each curve, the default probability in one state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> At(double factor, double[] thresholds)
    {
        var probabilities = MemoryMarshal.Cast<Vector512<double>, double>(values.AsSpan())[..curves];
        var scale = 1 / copula.OwnLoading;
        for (var curve = 0; curve < probabilities.Length; curve++)
            probabilities[curve] = (thresholds[curve] - copula.Loading * factor) * scale;

        filled = (curves + Vector512<double>.Count - 1) / Vector512<double>.Count;
        this.Run(Kernels.Widest);
        return probabilities;
    }

    /// <summary>Replaces each conditional threshold x by N(x), which is 0 or 1 beyond the quadrature's range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    Vector512<double>[] IKernel<Vector512<double>[]>.Run<T>()
    {
        foreach (ref var x in MemoryMarshal.Cast<Vector512<double>, T>(values.AsSpan(0, filled)))
        {
            var isInDoubt = T.Abs(x) < FactorQuadrature.Range;
            var certain = T.Select(x > 0, 1, 0);
            x = T.Any(isInDoubt) ? T.Select(isInDoubt, Gaussian.Cdf(x), certain) : certain;
        }

        return values;
    }
}
