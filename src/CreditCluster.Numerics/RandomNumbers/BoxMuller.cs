using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Numerics.RandomNumbers;

/// <summary>
/// The parts of the Box-Muller transform: a point with radius √(−2 ln u) and a uniform angle has two independent
/// standard normals as its coordinates.
/// </summary>
/// <remarks>The polynomials are Chebyshev fits, which reach a double's accuracy in fewer terms than a series.</remarks>
internal static class BoxMuller
{
    /// <summary>−2 ln u, from the s and k that <see cref="Elementary.ReduceLog"/> gives for u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T SquaredRadius<T>(T s, T k)
        where T : unmanaged, ILanes<T>
    {
        // The polynomial is −4 artanh(s)/s.
        var s2 = s * s;
        var s4 = s2 * s2;
        var even = T.Fma(s4, -0.33675319941360976, -0.4444686909503581);
        even = T.Fma(even, s4, -0.8000000012348323);
        even = T.Fma(even, s4, -4.000000000000001);
        var odd = T.Fma(s4, -0.3624386886243043, -0.5714283204221534);
        odd = T.Fma(odd, s4, -1.3333333333310584);
        return T.Fma(T.Fma(odd, s2, even), s, k * (-2 * Elementary.Ln2High));
    }

    /// <summary>
    /// The point at an angle that random bits give. The low 52 bits give an angle within ±π/2, and x is
    /// positive if the highest bit is set.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Point<T>(T squaredRadius, T angleBits, out T x, out T y)
        where T : unmanaged, ILanes<T>
    {
        // The angle is πt. The polynomials are √2 cos(πt/2) and √2 sin(πt/2)/t, which are shorter for half the angle.
        var t = ((angleBits & T.FromBits(Elementary.FractionMask)) | 1.0) - 1.5;
        var t2 = t * t;
        var cos = T.Fma(t2, 6.583583005207542e-07, -3.563837306438805e-05);
        cos = T.Fma(cos, t2, 0.0013000298886953307);
        cos = T.Fma(cos, t2, -0.029505417413671225);
        cos = T.Fma(cos, t2, 0.3587428584324977);
        cos = T.Fma(cos, t2, -1.7447160499096936);
        cos = T.Fma(cos, t2, 1.414213562373095);

        var sin = T.Fma(t2, 7.967585563362772e-08, -5.089250235931372e-06);
        sin = T.Fma(sin, t2, 0.00022689805134235255);
        sin = T.Fma(sin, t2, -0.006621000189652891);
        sin = T.Fma(sin, t2, 0.1127023928582841);
        sin = T.Fma(sin, t2, -0.9135311874994271);
        sin = T.Fma(sin, t2, 2.221441469079183);
        sin *= t;

        var radius = T.Sqrt(squaredRadius);
        x = (radius * T.Fma(sin, sin, -1)) ^ (angleBits & T.FromBits(1UL << 63));
        y = radius * (sin * cos);
    }
}
