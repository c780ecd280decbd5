using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CreditCluster.Numerics;

/// <summary>y ↦ c·exp(−b y).</summary>
public readonly record struct Exponential(double Coefficient, double Rate)
{
    public double At(double y) => Coefficient * Elementary.Exp(-Rate * y);
}

/// <summary>y ↦ Σ c·exp(−b y), at the cost of one exponential however many terms there are.</summary>
/// <remarks>
/// With β the middle of the rates b, the sum is exp(−β y) Σₙ yⁿ Σ c (β − b)ⁿ/n!. Where |(β − b) y| ≤ 2 the series is exact to
/// rounding after 25 terms. The few lanes beyond that are summed term by term.
/// </remarks>
public sealed class ExponentialSum
{
    private const int Degree = 24;
    private const double SeriesRadius = 2;

    private readonly Exponential[] terms;
    private readonly double[] series = new double[Degree + 1];
    private readonly double middle;
    private readonly double reach;

    public ExponentialSum(IEnumerable<Exponential> terms)
    {
        this.terms = [.. terms];
        var least = this.terms.Min(term => term.Rate);
        var greatest = this.terms.Max(term => term.Rate);
        middle = (least + greatest) / 2;
        reach = SeriesRadius / (greatest - middle);
        foreach (var (coefficient, rate) in this.terms)
        {
            var term = coefficient;
            for (var n = 0; n <= Degree; n++)
            {
                series[Degree - n] += term;
                term *= (middle - rate) / (n + 1);
            }
        }
    }

    /// <param name="values">May be <paramref name="arguments"/>.</param>
    public void Evaluate<T>(Row arguments, Row values)
        where T : unmanaged, ILanes<T> => Evaluate(arguments.As<T>(), values.As<T>());

    public double[] At(ReadOnlySpan<double> arguments)
    {
        var padded = new double[arguments.Length + Lanes256.Count - 1];
        arguments.CopyTo(padded);
        var lanes = MemoryMarshal.Cast<double, Lanes256>(padded.AsSpan());
        Evaluate(lanes, lanes);
        return padded[..arguments.Length];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate<T>(Span<T> ys, Span<T> sums)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < ys.Length; i++)
        {
            var y = ys[i];
            T polynomial = 0;
            foreach (var coefficient in series)
                polynomial = T.Fma(polynomial, y, coefficient);

            sums[i] = Elementary.Exp(-middle * y) * polynomial;
            var far = T.Abs(y) > reach;
            if (T.Any(far))
                sums[i] = T.Select(far, TermByTerm(y), sums[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private T TermByTerm<T>(T y)
        where T : unmanaged, ILanes<T>
    {
        T sum = 0;
        foreach (var (coefficient, rate) in terms)
            sum = T.Fma(coefficient, Elementary.Exp(-rate * y), sum);

        return sum;
    }
}
