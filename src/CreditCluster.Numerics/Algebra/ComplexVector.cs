using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CreditCluster.Numerics.Algebra;

/// <summary>
/// A vector of complex numbers. Operations take four elements at a time on every processor, so that sums are added in
/// the same order everywhere.
/// </summary>
/// <param name="length">A multiple of four.</param>
public sealed class ComplexVector(int length)
{
    /// <summary><see cref="AddExp"/> skips the trailing elements whose exponents have a real part below this.</summary>
    private const double MinExponent = -40;

    /// <summary>Below this square of its modulus, neither part of an exponent needs its range reduced.</summary>
    private const double SmallSquare = 0.34 * 0.34;

    private readonly double[] real = new double[length];
    private readonly double[] imaginary = new double[length];

    private Span<Lanes256> Real => MemoryMarshal.Cast<double, Lanes256>(real.AsSpan());

    private Span<Lanes256> Imaginary => MemoryMarshal.Cast<double, Lanes256>(imaginary.AsSpan());

    public Complex this[int index]
    {
        get => new(real[index], imaginary[index]);
        set
        {
            real[index] = value.Real;
            imaginary[index] = value.Imaginary;
        }
    }

    /// <summary>Builds a vector from a function of the index.</summary>
    public static ComplexVector Of(int length, Func<int, Complex> element)
    {
        var vector = new ComplexVector(length);
        for (var i = 0; i < length; i++)
            vector[i] = element(i);

        return vector;
    }

    /// <summary>Adds a multiple of another vector to this one.</summary>
    public void AddScaled(double multiple, ComplexVector other)
    {
        SpanMath.AddScaled(real, multiple, other.real);
        SpanMath.AddScaled(imaginary, multiple, other.imaginary);
    }

    /// <summary>Adds weight × exp(offset + multiple × slope), element by element.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddExp(double weight, ComplexVector offset, double multiple, ComplexVector slope)
    {
        var realSums = Real;
        var imaginarySums = Imaginary;
        Span<Lanes256> moduli = stackalloc Lanes256[realSums.Length];
        ReadOnlySpan<Lanes256> offsetReal = offset.Real;
        ReadOnlySpan<Lanes256> offsetImaginary = offset.Imaginary;
        ReadOnlySpan<Lanes256> slopeReal = slope.Real;
        ReadOnlySpan<Lanes256> slopeImaginary = slope.Imaginary;

        // Leading elements with small exponents take a shorter way to the same bits.
        var small = 0;
        for (; small < realSums.Length; small++)
        {
            var logModulus = Lanes256.Fma(multiple, slopeReal[small], offsetReal[small]);
            var angle = Lanes256.Fma(multiple, slopeImaginary[small], offsetImaginary[small]);
            if (Lanes256.Any(Lanes256.Fma(logModulus, logModulus, angle * angle) > SmallSquare))
                break;

            var modulus = weight * Elementary.ExpNearZero(logModulus);
            var sin = Elementary.SinCosNearZero(angle, out var cos);
            realSums[small] = Lanes256.Fma(modulus, cos, realSums[small]);
            imaginarySums[small] = Lanes256.Fma(modulus, sin, imaginarySums[small]);
        }

        // The other moduli start as their logarithms, which show how many elements are large enough to count.
        var used = small;
        for (var i = small; i < realSums.Length; i++)
        {
            moduli[i] = Lanes256.Fma(multiple, slopeReal[i], offsetReal[i]);
            used = Lanes256.Any(moduli[i] > MinExponent) ? i + 1 : used;
        }

        foreach (ref var modulus in moduli[small..used])
            modulus = weight * Elementary.Exp(modulus);

        for (var i = small; i < used; i++)
        {
            var sin = Elementary.SinAndCos(Lanes256.Fma(multiple, slopeImaginary[i], offsetImaginary[i]), out var cos);
            realSums[i] = Lanes256.Fma(moduli[i], cos, realSums[i]);
            imaginarySums[i] = Lanes256.Fma(moduli[i], sin, imaginarySums[i]);
        }
    }

    /// <summary>The imaginary part of the dot product without conjugation, Im Σ xᵢ yᵢ.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double ImaginaryDot(ComplexVector other)
    {
        ReadOnlySpan<Lanes256> xReal = Real;
        ReadOnlySpan<Lanes256> xImaginary = Imaginary;
        ReadOnlySpan<Lanes256> yReal = other.Real;
        ReadOnlySpan<Lanes256> yImaginary = other.Imaginary;
        Lanes256 realByImaginary = 0;
        Lanes256 imaginaryByReal = 0;
        for (var i = 0; i < xReal.Length; i++)
        {
            realByImaginary = Lanes256.Fma(xReal[i], yImaginary[i], realByImaginary);
            imaginaryByReal = Lanes256.Fma(xImaginary[i], yReal[i], imaginaryByReal);
        }

        var lanes = MemoryMarshal.Cast<Lanes256, double>([realByImaginary + imaginaryByReal]);
        return lanes[0] + lanes[1] + lanes[2] + lanes[3];
    }
}
