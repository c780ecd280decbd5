using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CreditCluster.Numerics.Functions;

/// <summary>A complex number in each lane of a vector, with the same bits at every width.</summary>
public readonly struct ComplexLanes<T>(T real, T imaginary)
    where T : unmanaged, ILanes<T>
{
    public T Real { [MethodImpl(AggressiveInlining)] get; } = real;

    public T Imaginary { [MethodImpl(AggressiveInlining)] get; } = imaginary;

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> operator +(ComplexLanes<T> left, ComplexLanes<T> right) =>
        new(left.Real + right.Real, left.Imaginary + right.Imaginary);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> operator +(double left, ComplexLanes<T> right) =>
        new(left + right.Real, right.Imaginary);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> operator *(double left, ComplexLanes<T> right) =>
        new(left * right.Real, left * right.Imaginary);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> operator *(ComplexLanes<T> left, ComplexLanes<T> right) => new(
        T.Fma(left.Real, right.Real, -(left.Imaginary * right.Imaginary)),
        T.Fma(left.Real, right.Imaginary, left.Imaginary * right.Real));

    /// <summary>The quotient, for a divisor whose squared modulus neither overflows nor underflows.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<T> operator /(ComplexLanes<T> left, ComplexLanes<T> right)
    {
        var scale = 1 / T.Fma(right.Real, right.Real, right.Imaginary * right.Imaginary);
        return left * new ComplexLanes<T>(scale * right.Real, -(scale * right.Imaginary));
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public ComplexLanes<T> Exp()
    {
        var modulus = Elementary.Exp(Real);
        var sin = Elementary.SinAndCos(Imaginary, out var cos);
        return new(modulus * cos, modulus * sin);
    }

    /// <summary>
    /// ln(1 + a z)/a on the principal branch, for this number z. It is z at a = 0, and no digits are lost near there.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public ComplexLanes<T> ScaledLog(double a)
    {
        if (Math.Abs(a) < 1e-100)
            return this;

        var x = a * Real;
        var y = a * Imaginary;
        var run = 1 + x;
        var squaredModulus = T.Fma(run, run, y * y);

        // Near 1, the rounding error of |1 + a z|² is found from a form of its excess over 1 that does not cancel.
        var excess = T.Fma(x, 2 + x, y * y);
        var correction = T.Select(T.Abs(excess) < 0.5, (excess - (squaredModulus - 1)) / squaredModulus, 0);
        return new(0.5 / a * (Elementary.Log(squaredModulus) + correction), 1 / a * Argument(run, y));
    }

    /// <summary>The argument of x + iy, between −π and π.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    internal static T Argument(T x, T y)
    {
        const double TanOfEighth = 0.41421356237309503;
        var isSteep = T.Abs(y) > T.Abs(x);
        var rise = T.Select(isSteep, T.Abs(x), T.Abs(y));
        var run = T.Select(isSteep, T.Abs(y), T.Abs(x));

        // Turning back by the nearest of 0, π/8 and π/4 leaves a tangent below 0.2, where the Taylor series is short.
        var isPastFirst = rise > 0.1989 * run;
        var isPastSecond = rise > 0.6682 * run;
        var turn = T.Select(isPastSecond, Math.PI / 4, isPastFirst & (Math.PI / 8));
        var tanOfTurn = T.Select(isPastSecond, 1, isPastFirst & TanOfEighth);
        var t = T.Fma(-tanOfTurn, run, rise) / T.Fma(tanOfTurn, rise, run);
        var t2 = t * t;
        var t4 = t2 * t2;
        var even = T.Fma(T.Fma(T.Fma(T.Fma(t4, 1.0 / 21, 1.0 / 17), t4, 1.0 / 13), t4, 1.0 / 9), t4, 1.0 / 5);
        var odd = T.Fma(T.Fma(T.Fma(T.Fma(t4, 1.0 / 19, 1.0 / 15), t4, 1.0 / 11), t4, 1.0 / 7), t4, 1.0 / 3);
        var angle = T.Fma(T.Fma(T.Fma(even, t2, -odd), t2, 1), t, turn);

        var acute = T.Select(isSteep, Math.PI / 2 - angle, angle);
        return T.Select(x < 0, Math.PI - acute, acute) ^ (y & T.FromBits(1UL << 63));
    }
}
