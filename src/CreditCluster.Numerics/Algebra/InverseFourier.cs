using System.Numerics;
using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;

namespace CreditCluster.Numerics.Algebra;

/// <summary>The inverse discrete Fourier transform, by Cooley and Tukey's method.</summary>
/// <remarks>
/// MathNet's takes the platform's sine and cosine for each root of unity in each transform, and starts threads.
/// </remarks>
public static class InverseFourier
{
    /// <summary>By the logarithm of n, the roots e^(πik/n) for k below n. Threads that race store the same.</summary>
    private static readonly Complex[]?[] Roots = new Complex[31][];

    /// <summary>Replaces each value xⱼ by Σ xₖ e^(2πijk/n), where their number n is a power of two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transform(Span<Complex> values)
    {
        if (!BitOperations.IsPow2(values.Length))
            throw new ArgumentException("The length is not a power of two.", nameof(values));

        ReverseIndexBits(values);
        for (var half = 1; half < values.Length; half *= 2)
        {
            var roots = Roots[BitOperations.Log2((uint)half)] ??= RootsOf(half);
            for (var first = 0; first < values.Length; first += 2 * half)
            {
                var even = values.Slice(first, roots.Length);
                var odd = values.Slice(first + half, roots.Length);
                for (var k = 0; k < roots.Length; k++)
                {
                    var turned = roots[k] * odd[k];
                    odd[k] = even[k] - turned;
                    even[k] += turned;
                }
            }
        }
    }

    private static Complex[] RootsOf(int count)
    {
        var roots = new Complex[count];
        for (var k = 0; k < count; k++)
            roots[k] = ComplexElementary.Exp(new Complex(0, Math.PI * k / count));

        return roots;
    }

    /// <summary>Moves each value to the index whose bits are those of its own in reverse order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReverseIndexBits(Span<Complex> values)
    {
        for (int index = 1, reversed = 0; index < values.Length; index++)
        {
            // Adding 1 flips an index's trailing ones and the bit above them.
            reversed ^= values.Length - (values.Length >> (BitOperations.TrailingZeroCount(index) + 1));
            if (index < reversed)
                (values[index], values[reversed]) = (values[reversed], values[index]);
        }
    }
}
