using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CreditCluster.Numerics.Functions;

/// <summary>
/// Elementary functions that are accurate to a few units in the last place and, unlike those of <see cref="Math"/>,
/// give the same bits on every platform. Each scalar function is one lane of its vector form.
/// </summary>
/// <remarks>
/// The even and odd terms of a series are summed separately. That halves the longest chain of dependent operations,
/// which sets the speed of a loop.
/// </remarks>
public static class Elementary
{
    /// <summary>The 52 bits of a double that hold its fraction.</summary>
    internal const ulong FractionMask = 0x000FFFFFFFFFFFFF;

    internal const double Ln2High = 0.6931471805599453;
    private const double Ln2Low = 2.3190468138462996e-17;
    private const double TwoTo52 = 4503599627370496;
    private const double SmallestNormal = 2.2250738585072014e-308;

    /// <summary>Adding this to a double rounds it to an integer, which the low bits of the sum then hold.</summary>
    private const double RoundingShift = 1.5 * TwoTo52;

    /// <summary>max(x, floor) in each lane. A NaN in <paramref name="x"/> is kept.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T AtLeast<T>(T x, T floor)
        where T : unmanaged, ILanes<T> => T.Select(x < floor, floor, x);

    /// <summary>min(x, cap) in each lane. A NaN in <paramref name="x"/> is kept.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T AtMost<T>(T x, T cap)
        where T : unmanaged, ILanes<T> => T.Select(x > cap, cap, x);

    [MethodImpl(AggressiveInlining)]
    public static T Exp<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        // x = k ln 2 + r with |r| ≤ ½ ln 2.
        // 2^k is applied as two factors, so that the result overflows and underflows correctly.
        x = AtMost(AtLeast(x, -746), 710);
        var k = T.Fma(x, 1 / Ln2High, RoundingShift) - RoundingShift;
        var r = T.Fma(k, -Ln2Low, T.Fma(k, -Ln2High, x));
        var half = T.Fma(k, 0.5, RoundingShift) - RoundingShift;
        return T.Fma(ExpM1OverX(r), r, 1) * PowerOfTwo(half) * PowerOfTwo(k - half);
    }

    /// <summary>The bits of <see cref="Exp{T}"/> for |x| below ½ ln 2, where it has no range to reduce.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static T ExpNearZero<T>(T x)
        where T : unmanaged, ILanes<T> => T.Fma(ExpM1OverX(x), x, 1);

    /// <summary>The natural logarithm, for positive normal numbers only.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Log<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        var s = ReduceLog(x, out var k);
        var s2 = s * s;
        var s4 = s2 * s2;
        var even = T.Fma(T.Fma(T.Fma(T.Fma(s4, 2.0 / 21, 2.0 / 17), s4, 2.0 / 13), s4, 2.0 / 9), s4, 2.0 / 5);
        var odd = T.Fma(T.Fma(T.Fma(T.Fma(s4, 2.0 / 19, 2.0 / 15), s4, 2.0 / 11), s4, 2.0 / 7), s4, 2.0 / 3);
        return T.Fma(k, Ln2High, T.Fma(T.Fma(even, s2, odd), s2, 2) * s);
    }

    /// <summary>Finds the whole k and the s with |s| &lt; 0.172 for which ln x = k ln 2 + 2 artanh s.</summary>
    /// <returns>s.</returns>
    [MethodImpl(AggressiveInlining)]
    internal static T ReduceLog<T>(T x, out T k)
        where T : unmanaged, ILanes<T>
    {
        const ulong OneBits = 0x3FF0000000000000;
        const ulong RootHalfBits = 0x3FE6A09E667F3BCD;

        // x = 2^k m with √½ ≤ m < √2.
        var shifted = T.AddBits(x, T.FromBits(OneBits - RootHalfBits));
        k = ((shifted >>> 52) | TwoTo52) - (TwoTo52 + 1023);
        var m = T.AddBits(shifted & T.FromBits(FractionMask), T.FromBits(RootHalfBits));
        return (m - 1) / (m + 1);
    }

    [MethodImpl(AggressiveOptimization)]
    public static double Exp(double x) => Exp<Lanes128>(x).First;

    /// <summary>The natural logarithm of any double, including subnormal numbers, 0 and infinity.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double Log(double x) => x switch
    {
        >= SmallestNormal and < double.PositiveInfinity => Log<Lanes128>(x).First,
        > 0 and < SmallestNormal => Log(x * TwoTo52) - 52 * Ln2High,
        0 => double.NegativeInfinity,
        double.PositiveInfinity => x,
        _ => double.NaN,
    };

    /// <summary>
    /// (1 − e^−x)/x, the mean of e^−s for s from 0 to x. The value at 0 is 1, and no digits are lost near 0.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static double MeanDecay(double x) =>
        Math.Abs(x) <= Ln2High / 2 ? ExpM1OverX<Lanes128>(-x).First : (1 - Exp(-x)) / x;

    /// <summary>
    /// ∫ s e^(−xs) ds over [0, 1]. Near x = 0 the closed form cancels, so the Taylor series is used there.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static double RampDecay(double x)
    {
        Decays<Lanes128>(x, out var ramp);
        return ramp.First;
    }

    /// <summary><see cref="MeanDecay"/> and <see cref="RampDecay"/> together, which share an exponential.</summary>
    /// <returns>The mean decay.</returns>
    [MethodImpl(AggressiveInlining)]
    internal static T Decays<T>(T x, out T ramp)
        where T : unmanaged, ILanes<T>
    {
        var mean = ExpM1OverX(-x);
        ramp = RampDecayNearZero(x);
        var isFarFromZero = T.Abs(x) > 0.1;
        if (!T.Any(isFarFromZero))
            return mean;

        var decay = Exp(-x);
        mean = T.Select(T.Abs(x) > Ln2High / 2, (1 - decay) / x, mean);
        ramp = T.Select(isFarFromZero, (mean - decay) / x, ramp);
        return mean;
    }

    /// <summary>
    /// ln(1 + x)/x, the mean of 1/(1 + s) for s from 0 to x. The value at 0 is 1, and no digits are lost near 0.
    /// </summary>
    public static double MeanReciprocal(double x)
    {
        // Kahan's method: dividing by (1 + x) − 1 instead of x cancels the rounding error of 1 + x.
        var sum = 1 + x;
        return sum == 1 ? 1 : Log(sum) / (sum - 1);
    }

    /// <summary>The sine and cosine of any angle below 10¹⁵, with range reduction.</summary>
    /// <returns>The sine.</returns>
    [MethodImpl(AggressiveInlining)]
    internal static T SinAndCos<T>(T angle, out T cos)
        where T : unmanaged, ILanes<T>
    {
        const double HalfPi = Math.PI / 2;
        const double HalfPiLow = 6.123233995736766e-17;

        // The low bits of the shifted value count the quarter turns.
        // The lowest bit swaps sine and cosine, and the next bit gives the sign.
        var shifted = T.Fma(angle, 1 / HalfPi, RoundingShift);
        var quarters = shifted - RoundingShift;
        var sin = SinCosNearZero(T.Fma(quarters, -HalfPiLow, T.Fma(quarters, -HalfPi, angle)), out var reducedCos);
        var isOdd = ((shifted << 63) | 1) < 0;
        cos = T.Select(isOdd, sin, reducedCos) ^ ((shifted + 1) >>> 1 << 63);
        return T.Select(isOdd, reducedCos, sin) ^ (shifted >>> 1 << 63);
    }

    /// <summary>The sine and cosine of |x| ≤ π/4, by their Taylor series.</summary>
    /// <returns>The sine.</returns>
    [MethodImpl(AggressiveInlining)]
    internal static T SinCosNearZero<T>(T x, out T cos)
        where T : unmanaged, ILanes<T>
    {
        var x2 = x * x;
        cos = T.Fma(x2, 1.0 / 20922789888000, -1.0 / 87178291200);
        cos = T.Fma(cos, x2, 1.0 / 479001600);
        cos = T.Fma(cos, x2, -1.0 / 3628800);
        cos = T.Fma(cos, x2, 1.0 / 40320);
        cos = T.Fma(cos, x2, -1.0 / 720);
        cos = T.Fma(cos, x2, 1.0 / 24);
        cos = T.Fma(cos, x2, -1.0 / 2);
        cos = T.Fma(cos, x2, 1);

        var sin = T.Fma(x2, -1.0 / 1307674368000, 1.0 / 6227020800);
        sin = T.Fma(sin, x2, -1.0 / 39916800);
        sin = T.Fma(sin, x2, 1.0 / 362880);
        sin = T.Fma(sin, x2, -1.0 / 5040);
        sin = T.Fma(sin, x2, 1.0 / 120);
        sin = T.Fma(sin, x2, -1.0 / 6);
        return T.Fma(sin, x2, 1) * x;
    }

    /// <summary>(e^r − 1)/r for |r| ≤ ½ ln 2, by its Taylor series.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T ExpM1OverX<T>(T r)
        where T : unmanaged, ILanes<T>
    {
        var r2 = r * r;
        var even = T.Fma(T.Fma(r2, 1.0 / 6227020800, 1.0 / 39916800), r2, 1.0 / 362880);
        var odd = T.Fma(T.Fma(r2, 1.0 / 479001600, 1.0 / 3628800), r2, 1.0 / 40320);
        even = T.Fma(T.Fma(T.Fma(even, r2, 1.0 / 5040), r2, 1.0 / 120), r2, 1.0 / 6);
        odd = T.Fma(T.Fma(T.Fma(odd, r2, 1.0 / 720), r2, 1.0 / 24), r2, 1.0 / 2);
        return T.Fma(T.Fma(even, r, odd), r, 1);
    }

    /// <summary><see cref="RampDecay"/> for |x| ≤ 0.1, by its Taylor series Σ (−x)ⁿ/(n! (n + 2)).</summary>
    [MethodImpl(AggressiveInlining)]
    private static T RampDecayNearZero<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        var sum = 1.0 / 403200 - x * (1.0 / 3991680);
        sum = 1.0 / 45360 - x * sum;
        sum = 1.0 / 5760 - x * sum;
        sum = 1.0 / 840 - x * sum;
        sum = 1.0 / 144 - x * sum;
        sum = 1.0 / 30 - x * sum;
        sum = 1.0 / 8 - x * sum;
        sum = 1.0 / 3 - x * sum;
        return 1.0 / 2 - x * sum;
    }

    /// <summary>2 to an integer power, made by shifting the biased power into the exponent's bits.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T PowerOfTwo<T>(T whole)
        where T : unmanaged, ILanes<T> => (whole + (RoundingShift + 1023)) << 52;
}
