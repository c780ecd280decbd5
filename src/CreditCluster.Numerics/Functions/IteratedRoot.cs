using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Numerics.Functions;

/// <summary>
/// A square root by multiplications alone. A processor has one slow unit for square roots, and a loop that is bound by
/// that unit can take this root at the same time.
/// </summary>
public static class IteratedRoot
{
    /// <summary>The square root of 0 or of a positive normal number, to one unit in the last place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Sqrt<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        // Halving and negating the exponent's bits gives a guess at 1/√x, with x × guess² between 3/4 and 27/32.
        var guess = T.SubtractBits(T.FromBits(0x5FE4000000000000), x >>> 1);
        var ratio = x * guess * guess;

        // A Chebyshev fit of 1/√ratio on that interval corrects the guess to six digits.
        var correction = T.Fma(ratio, -0.6936959664629314, 2.3215796811118854);
        correction = T.Fma(correction, ratio, -3.081391647483369);
        correction = T.Fma(correction, ratio, 2.4525082037409867);
        var reciprocal = guess * correction;

        // √x = root/√(1 + error), and three terms of the series triple the digits.
        var root = x * reciprocal;
        var error = T.Fma(root, reciprocal, -1);
        return T.Fma(root * error, T.Fma(error, 0.375, -0.5), root);
    }
}
