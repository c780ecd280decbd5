using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;

namespace CreditCluster.Pricing.Formulas;

/// <summary>
/// Piecewise Chebyshev interpolation in time, for a curve that is smooth between knots. A leg's hundreds of terms
/// condense into one weight for each node, which makes it cheap to value the leg on many curves.
/// </summary>
internal sealed class ChebyshevNodes
{
    private const int Degree = 8;
    private const double MaxPieceLength = 4;

    /// <summary>How many of a basket's knots start a new piece. Rarer ones hardly show in its loss.</summary>
    private const int MaxCommonKnots = 12;

    /// <summary>The nodes on [0, 1]: (1 − cos(πk/n))/2 for k from 0 to the degree n.</summary>
    private static readonly double[] UnitNodes =
    [
        .. Enumerable.Range(0, Degree + 1)
            .Select(k => (1 - ComplexElementary.Exp(new(0, Math.PI * k / Degree)).Real) / 2),
    ];

    private readonly double[] bounds;

    /// <summary>A zero-hazard curve with a knot at each bound, so that no Gauss rule spans two polynomials.</summary>
    private readonly HazardCurve knotCurve;

    /// <summary>Places the nodes on each piece between two consecutive bounds.</summary>
    /// <param name="bounds">The bounds of the pieces, in increasing order.</param>
    public ChebyshevNodes(IEnumerable<double> bounds)
    {
        static IEnumerable<double> NodesBeforeEnd(double from, double to) =>
            UnitNodes[..^1].Select(unitNode => from + unitNode * (to - from));

        this.bounds = [.. bounds];
        var ends = this.bounds.Skip(1);
        knotCurve = new HazardCurve(new PiecewiseConstant(ends.Select(end => (end, 0.0))));
        Times = [.. this.bounds.Zip(ends, NodesBeforeEnd).SelectMany(nodes => nodes), this.bounds[^1]];
    }

    /// <summary>The nodes, in increasing order. The first and last node of each piece are the piece's bounds.</summary>
    public double[] Times { get; }

    /// <summary>The factor of each node of a piece in the barycentric formula.</summary>
    private static ReadOnlySpan<double> BarycentricFactors => [0.5, -1, 1, -1, 1, -1, 1, -1, 0.5];

    /// <summary>
    /// Bounds that suit a sum of decaying exponentials: short pieces at first, and longer ones as the fast terms decay.
    /// </summary>
    /// <param name="knots">Times at which the curve is not smooth. Each one in the range becomes a bound.</param>
    /// <param name="first">The length of the first piece.</param>
    /// <param name="growth">
    /// The ratio of a later piece's end to its start, both measured from <paramref name="from"/>.
    /// </param>
    public static IEnumerable<double> GradedBounds(
        double from, double to, IEnumerable<double> knots, double first = 0.25, double growth = 4)
    {
        var bound = from;
        yield return bound;
        foreach (var knot in knots.Where(knot => knot < to - Schedule.TimeTolerance).Order().Append(to))
        {
            while (knot > bound + Schedule.TimeTolerance)
            {
                // A piece that would end just short of the knot is stretched to the knot.
                var length = Math.Min(Math.Max((growth - 1) * (bound - from), first), MaxPieceLength);
                bound = bound + 1.1 * length < knot ? bound + length : knot;
                yield return bound;
            }
        }

        if (bound < to)
            yield return to;
    }

    /// <summary>The nodes on which a calibration values a quoted option's underlying swap.</summary>
    /// <param name="knots">The times at which survival is not smooth.</param>
    public static ChebyshevNodes Spanning(CdsSchedule swap, IEnumerable<double> knots) =>
        new(GradedBounds(swap.Start, swap.Maturity, knots, first: 0.5));

    /// <summary>Given the knots of all of a basket's curves, those that the most curves share.</summary>
    public static IEnumerable<double> CommonestKnots(IEnumerable<double> knots) => knots
        .CountBy(knot => knot)
        .OrderByDescending(counted => counted.Value)
        .Take(MaxCommonKnots)
        .Select(counted => counted.Key);

    /// <summary>
    /// The leg that pays a weight for survival to each node. Weights include the discounting, and so count as paid
    /// today.
    /// </summary>
    public Leg LegOf(double[] weights) =>
        new([.. Times.Zip(weights, (time, weight) => new Payment(time, PaymentTime: 0, weight))], []);

    /// <summary>One weight for each node, such that the leg's value is Σ weight × Q(node).</summary>
    public double[] Condense(Leg leg, DiscountCurve discount) =>
        Condense(SurvivalWeights.Of(leg, discount, knotCurve).Select(term => (term.Time, term.Weight)));

    /// <summary>
    /// One weight for each node, such that Σ weight × f(node) equals the terms' Σ weight × f(time) for any function f
    /// that the nodes can interpolate.
    /// </summary>
    public double[] Condense(IEnumerable<(double Time, double Weight)> terms)
    {
        var weights = new double[Times.Length];
        foreach (var (time, weight) in terms)
            AddTerm(time, weight, weights);

        return weights;
    }

    /// <summary>Condenses one term, and adds the result to the nodes' weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTerm(double time, double weight, Span<double> weights)
    {
        var found = bounds.AsSpan().BinarySearch(time);
        var piece = Math.Clamp(found >= 0 ? found : ~found - 1, 0, bounds.Length - 2);
        var first = Degree * piece;
        AddBarycentricWeights(time, weight, Times.AsSpan(first, Degree + 1), weights.Slice(first, Degree + 1));
    }

    /// <summary>Interpolates a function from its values at the nodes. There must be only one piece.</summary>
    public double Interpolate(ReadOnlySpan<double> values, double time)
    {
        Span<double> weights = stackalloc double[Degree + 1];
        AddBarycentricWeights(time, 1, Times, weights);
        var sum = 0.0;
        for (var node = 0; node <= Degree; node++)
            sum += weights[node] * values[node];
        return sum;
    }

    /// <summary>
    /// Distributes a weight at one time over a piece's nodes, by the barycentric formula (Berrut and Trefethen, 2004).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddBarycentricWeights(double time, double weight, Span<double> nodes, Span<double> weights)
    {
        var node = nodes.IndexOf(time);
        if (node >= 0)
        {
            weights[node] += weight;
            return;
        }

        Span<double> parts = stackalloc double[Degree + 1];
        var sum = 0.0;
        for (var k = 0; k <= Degree; k++)
        {
            var part = BarycentricFactors[k] / (time - nodes[k]);
            parts[k] = part;
            sum += part;
        }

        var scale = weight / sum;
        for (var k = 0; k <= Degree; k++)
            weights[k] += scale * parts[k];
    }
}
