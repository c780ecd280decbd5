using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CreditCluster.Numerics.Functions;

namespace CreditCluster.Pricing.Indices;

/// <summary>
/// The default probabilities on a pool's curves, given the Gaussian copula's common factor. Each call overwrites the
/// result of the one before.
/// </summary>
/// <remarks>
/// A tranche's price needs about a million values of N. They come from a table of cubics, which is several times faster
/// than <see cref="Gaussian.Cdf(double)"/> and within 6e-12 of it.
/// </remarks>
internal sealed class ConditionalDefaults(FactorQuadrature copula, int curves)
{
    /// <summary>The number of cubics for each standard deviation.</summary>
    private const int PiecesPerUnit = 128;

    private const double Pieces = 2 * FactorQuadrature.Range * PiecesPerUnit;

    private static readonly Cubic[] Table = [.. Enumerable.Range(0, (int)Pieces).Select(HermiteCubic)];

    private readonly Vector512<double>[] values = new Vector512<double>[curves];

    /// <summary>For each curve, the default probability in each of a panel's states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector512<double>[] On(FactorPanel panel, double[] thresholds)
    {
        var common = panel.Factors * copula.Loading;
        var scale = 1 / copula.OwnLoading;
        for (var curve = 0; curve < values.Length; curve++)
            values[curve] = (Vector512.Create(thresholds[curve]) - common) * scale;

        ApplyCdf(MemoryMarshal.Cast<Vector512<double>, double>(values.AsSpan()));
        return values;
    }

    /// <summary>For each curve, the default probability in one state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> At(double factor, double[] thresholds)
    {
        var probabilities = MemoryMarshal.Cast<Vector512<double>, double>(values.AsSpan())[..curves];
        var common = factor * copula.Loading;
        var scale = 1 / copula.OwnLoading;
        for (var curve = 0; curve < probabilities.Length; curve++)
            probabilities[curve] = (thresholds[curve] - common) * scale;

        ApplyCdf(probabilities);
        return probabilities;
    }

    /// <summary>Replaces each conditional threshold x by N(x), which is 0 or 1 beyond the quadrature's range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ApplyCdf(Span<double> thresholds)
    {
        var table = Table;
        foreach (ref var x in thresholds)
        {
            var position = (x + FactorQuadrature.Range) * PiecesPerUnit;
            if (position is > 0 and < Pieces)
            {
                var piece = double.ConvertToIntegerNative<int>(position);
                x = table[piece].At(position - piece);
            }
            else
            {
                x = x > 0 ? 1 : 0;
            }
        }
    }

    /// <summary>The cubic that has the value and slope of N at both ends of a piece.</summary>
    private static Cubic HermiteCubic(int piece)
    {
        const double Length = 1.0 / PiecesPerUnit;
        var from = piece * Length - FactorQuadrature.Range;
        var value = Gaussian.Cdf(from);
        var rise = Gaussian.Cdf(from + Length) - value;
        var slope = Length * Gaussian.Density(from);
        var endSlope = Length * Gaussian.Density(from + Length);
        return new Cubic(value, slope, 3 * rise - 2 * slope - endSlope, slope + endSlope - 2 * rise);
    }

    private readonly record struct Cubic(double Constant, double Linear, double Square, double Cube)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double At(double t) => Constant + t * Linear + t * t * (Square + t * Cube);
    }
}
