using System.Numerics;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Numerics.Functions;

/// <summary>
/// Elementary complex functions that give the same bits on every platform. The functions of <see cref="Complex"/> call
/// the platform's maths library, and do not.
/// </summary>
public static class ComplexElementary
{
    public static Complex Exp(Complex z)
    {
        var sin = Elementary.SinAndCos<Lanes128>(z.Imaginary, out var cos);
        return Elementary.Exp(z.Real) * new Complex(cos.First, sin.First);
    }

    /// <summary>The principal square root, for Re z ≥ 0 only.</summary>
    public static Complex Sqrt(Complex z)
    {
        var real = Math.Sqrt((Math.Sqrt(z.Real * z.Real + z.Imaginary * z.Imaginary) + z.Real) / 2);
        return real == 0 ? 0 : new Complex(real, z.Imaginary / (2 * real));
    }

    /// <summary>(1 − e^−z)/z, which is 1 at z = 0. Few digits are lost to cancellation near 0.</summary>
    public static Complex MeanDecay(Complex z)
    {
        var isNearZero = Math.Abs(z.Real) + Math.Abs(z.Imaginary) < 1e-3;
        return isNearZero ? 1 - z / 2 * (1 - z / 3 * (1 - z / 4)) : (1 - Exp(-z)) / z;
    }

    /// <summary>ln(1 + z)/z on the principal branch, which is 1 at z = 0. No digits are lost near 0.</summary>
    public static Complex MeanReciprocal(Complex z)
    {
        var x = z.Real;
        var y = z.Imaginary;
        if (Math.Abs(x) + Math.Abs(y) < 1e-9)
            return 1 - z / 2;

        // |1 + z|² − 1, in a form that does not cancel near 0.
        var excess = x * (2 + x) + y * y;
        var logSquaredModulus = excess > -0.5
            ? excess * Elementary.MeanReciprocal(excess)
            : Elementary.Log((1 + x) * (1 + x) + y * y);
        return new Complex(logSquaredModulus / 2, ComplexLanes<Lanes128>.Argument(1 + x, y).First) / z;
    }
}
