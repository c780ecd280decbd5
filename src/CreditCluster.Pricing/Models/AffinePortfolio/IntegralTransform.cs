using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Models.SquareRoot;

namespace CreditCluster.Pricing.Models.AffinePortfolio;

/// <summary>
/// The Laplace transform of Z = ∫X up to a time, for a square-root process X with jumps and constant parameters.
/// </summary>
/// <param name="isWeightedByLevel">Whether it is E[X exp(−vZ)], with the final X, and not E[exp(−vZ)].</param>
internal sealed class IntegralTransform(SquareRootProcess process, double time, bool isWeightedByLevel)
{
    /// <summary>The transform at v = damping + i × frequency, for a positive damping and each frequency.</summary>
    public Complex[] At(double damping, double[] frequencies) =>
        new Kernel(this, damping, frequencies).Run(Kernels.Widest);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ComplexLanes<T> At<T>(ComplexLanes<T> v)
        where T : unmanaged, ILanes<T>
    {
        var (kappa, inflow, volatility, _) = process.After(0);
        var (rate, mean) = process.Jumps;
        var delta = Sqrt(kappa * kappa + 2 * volatility * volatility * v);
        var g = time * MeanDecay(time * delta);
        var m = -0.5 * (-kappa + delta);
        var b = v * g / (1 + m * g);
        var a = v * (-inflow * Ramp(m, delta, g) + -rate * mean * Ramp(m + mean * v, delta, g));
        var value = (a + -process.Initial * b).Exp();
        return isWeightedByLevel ? value * Level(v, b) : value;
    }

    /// <summary>The principal square root, for Re z ≥ 0 only.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes<T> Sqrt<T>(ComplexLanes<T> z)
        where T : unmanaged, ILanes<T>
    {
        var real = T.Sqrt(0.5 * (T.Sqrt(z.Real * z.Real + z.Imaginary * z.Imaginary) + z.Real));
        return new ComplexLanes<T>(real, (real > 0) & (z.Imaginary / (2 * real)));
    }

    /// <summary>(1 − e^−z)/z, which is 1 at z = 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static ComplexLanes<T> MeanDecay<T>(ComplexLanes<T> z)
        where T : unmanaged, ILanes<T>
    {
        var series = 1 + z * (-0.5 + z * (1.0 / 6 + -1.0 / 24 * z));
        return Select(Size(z) < 1e-3, series, (1 + -1 * (-1 * z).Exp()) / z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Size<T>(ComplexLanes<T> z)
        where T : unmanaged, ILanes<T> => T.Abs(z.Real) + T.Abs(z.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes<T> Select<T>(T mask, ComplexLanes<T> whereSet, ComplexLanes<T> elsewhere)
        where T : unmanaged, ILanes<T> => new(
        T.Select(mask, whereSet.Real, elsewhere.Real),
        T.Select(mask, whereSet.Imaginary, elsewhere.Imaginary));

    /// <summary>∫ g/(1 + k g), as in <see cref="SquareRootProcess"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ComplexLanes<T> Ramp<T>(ComplexLanes<T> k, ComplexLanes<T> delta, ComplexLanes<T> g)
        where T : unmanaged, ILanes<T>
    {
        var z = k * g;
        var meanReciprocal = Select(Size(z) < 1e-9, 1 + -0.5 * z, z.ScaledLog(1) / z);
        var closedForm = (time + -1 * g * meanReciprocal) / (delta + k);
        var series = time * time * (0.5 + -time / 6 * (delta + 2 * k));
        return Select((T.Abs(delta.Real) + Size(k)) * time > 1e-5, closedForm, series);
    }

    /// <summary>The mean of the final X, with paths weighted by exp(−vZ).</summary>
    /// <param name="b">The fall in the transform's logarithm for each unit of the initial X.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ComplexLanes<T> Level<T>(ComplexLanes<T> v, ComplexLanes<T> b)
        where T : unmanaged, ILanes<T>
    {
        var (kappa, inflow, volatility, _) = process.After(0);
        var (rate, mean) = process.Jumps;
        var slope = v + b * (-kappa + -volatility * volatility / 2 * b);
        return (process.Initial * slope + inflow * b + rate * mean * b / (1 + mean * b)) / v;
    }

    private sealed class Kernel(IntegralTransform transform, double damping, double[] frequencies) : IKernel<Complex[]>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Complex[] Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var vectors = (frequencies.Length + T.Count - 1) / T.Count;
            var reals = new double[vectors * T.Count];
            var imaginaries = new double[reals.Length];
            frequencies.CopyTo(imaginaries, 0);
            var wideReals = MemoryMarshal.Cast<double, T>(reals.AsSpan());
            var wideImaginaries = MemoryMarshal.Cast<double, T>(imaginaries.AsSpan());
            for (var i = 0; i < vectors; i++)
            {
                var value = transform.At(new ComplexLanes<T>(damping, wideImaginaries[i]));
                wideReals[i] = value.Real;
                wideImaginaries[i] = value.Imaginary;
            }

            var values = new Complex[frequencies.Length];
            for (var k = 0; k < values.Length; k++)
                values[k] = new Complex(reals[k], imaginaries[k]);

            return values;
        }
    }
}
