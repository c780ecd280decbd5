using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Numerics.Functions;

/// <summary>
/// Fits a function of x ≥ 0 that is 0 at 0 by Σ c (1 − exp(−v x)), with fixed rates v in equal ratios. The fit's mean
/// then follows from the Laplace transform of x. It suits a function that is smooth in ln x, for x from 10⁻⁴ to 50.
/// </summary>
/// <remarks>
/// The terms are nearly dependent, so the least squares have a ridge penalty (Tikhonov). The lanes have a fixed width,
/// so that sums have one order on all machines.
/// </remarks>
public sealed class ExponentialFit
{
    public const int Terms = 48;

    public const int PointCount = 96;

    private static readonly double[] RateValues = InEqualRatios(first: 0.06, logRatio: 0.24, Terms);
    private static readonly double[] PointValues = InEqualRatios(first: 5e-5, logRatio: 0.15, PointCount);

    /// <summary>By term and point, what a value of 1 at that point adds to that term's coefficient.</summary>
    private readonly double[] pseudoInverse = new double[Terms * PointCount];

    /// <summary>Solves the least squares for all functions at once.</summary>
    /// <param name="ridge">The fit minimises |residuals|² + |ridge × coefficients|².</param>
    public ExponentialFit(double ridge)
    {
        var (q, r) = Factorise(ridge);
        for (var term = Terms - 1; term >= 0; term--)
        {
            for (var point = 0; point < PointCount; point++)
            {
                var rest = q[term][point];
                for (var later = term + 1; later < Terms; later++)
                    rest -= r[term][later] * pseudoInverse[later * PointCount + point];

                pseudoInverse[term * PointCount + point] = rest / r[term][term];
            }
        }
    }

    /// <summary>The rates v.</summary>
    public static ReadOnlySpan<double> Rates => RateValues;

    /// <summary>The points x at which a function is sampled.</summary>
    public static ReadOnlySpan<double> Points => PointValues;

    /// <summary>
    /// The mean of a fit at x + <paramref name="offset"/>, where E[exp(−v x)] = exp(A − B y) for the state y.
    /// </summary>
    /// <param name="transforms">A for each rate, and then B for each rate.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Mean(
        ReadOnlySpan<double> coefficients, ReadOnlySpan<double> transforms, double state, double offset)
    {
        // Below this a moment is 0 to rounding, and its products stay clear of the slow subnormal numbers.
        const double MinExponent = -50;
        var weights = AsLanes(coefficients);
        var rates = AsLanes(RateValues);
        var a = AsLanes(transforms[..Terms]);
        var b = AsLanes(transforms[Terms..]);
        Lanes256 sum = 0;
        for (var i = 0; i < rates.Length; i++)
        {
            var exponent = Elementary.AtLeast(a[i] - b[i] * state - rates[i] * offset, MinExponent);
            sum += weights[i] * (1 - Elementary.Exp(exponent));
        }

        return Total(sum);
    }

    /// <summary>Fills in the coefficients c, from a function's values at the <see cref="Points"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fit(ReadOnlySpan<double> values, Span<double> coefficients)
    {
        for (var term = 0; term < Terms; term++)
            coefficients[term] = Dot(pseudoInverse.AsSpan(term * PointCount, PointCount), values);
    }

    private static double[] InEqualRatios(double first, double logRatio, int count) =>
        [.. Enumerable.Range(0, count).Select(index => first * Elementary.Exp(index * logRatio))];

    /// <summary>
    /// The columns of Q and the rows of R, for the terms' values stacked on the ridge. Gram and Schmidt's method is
    /// applied twice to each column, which keeps Q orthogonal to rounding.
    /// </summary>
    private static (double[][] Q, double[][] R) Factorise(double ridge)
    {
        var q = new double[Terms][];
        var r = Array.ConvertAll(RateValues, _ => new double[Terms]);
        for (var term = 0; term < Terms; term++)
        {
            var column = new double[PointCount + Terms];
            for (var point = 0; point < PointCount; point++)
                column[point] = 1 - Elementary.Exp(-RateValues[term] * PointValues[point]);

            column[PointCount + term] = ridge;
            for (var step = 0; step < 2 * term; step++)
            {
                var earlier = step % term;
                var projection = Dot(q[earlier], column);
                r[earlier][term] += projection;
                for (var row = 0; row < column.Length; row++)
                    column[row] -= projection * q[earlier][row];
            }

            var norm = Math.Sqrt(Dot(column, column));
            r[term][term] = norm;
            q[term] = Array.ConvertAll(column, value => value / norm);
        }

        return (q, r);
    }

    /// <summary>The scalar product, for a length that is a multiple of 8.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var x = AsLanes(left);
        var y = AsLanes(right);
        Lanes256 even = 0;
        Lanes256 odd = 0;
        for (var i = 0; i < x.Length; i += 2)
        {
            even += x[i] * y[i];
            odd += x[i + 1] * y[i + 1];
        }

        return Total(even + odd);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Lanes256> AsLanes(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Lanes256>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(Lanes256 lanes)
    {
        var values = Unsafe.BitCast<Lanes256, Vector256<double>>(lanes);
        return values[0] + values[1] + (values[2] + values[3]);
    }
}
