using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CreditCluster.Numerics.Algebra;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Analytic;

/// <summary>
/// The distribution of a sum of independent losses, measured in whole loss units and built up by recursion, one issuer
/// at a time (Andersen, Sidenius and Basu, 2003).
/// </summary>
internal sealed class LossLattice
{
    /// <summary>
    /// Points that add less probability than this to the mixture are dropped from both ends, so the work is in
    /// proportion to the width of the distribution and not of the lattice.
    /// </summary>
    public const double NegligibleProbability = 1e-17;

    /// <summary>
    /// The loss distribution of the issuers added so far, behind a margin of <see cref="Reach"/> points. Only the range
    /// start..end is valid.
    /// </summary>
    private double[] current;

    private double[] next;
    private int start;
    private int end;
    private int limit;
    private double negligible;

    private LossLattice(Constituent[] constituents, double unit, Func<Constituent, IEnumerable<double>> lossesOf)
    {
        Unit = unit;
        IssuerCounts = Array.ConvertAll(constituents, constituent => constituent.Count);
        DefaultLosses = Array.ConvertAll(
            constituents, each => LossUnits.ToWholeUnits([.. lossesOf(each).Select(loss => loss / unit)]));
        Size = 1 + IssuerCounts.Zip(DefaultLosses, (count, loss) => count * loss[^1].Units).Sum();
        Reach = DefaultLosses.Select(loss => loss[^1].Units).DefaultIfEmpty().Max();
        current = new double[Reach + Size + Vector256<double>.Count];
        next = new double[current.Length];
    }

    /// <summary>The loss unit: the distance between two neighbouring points of the lattice.</summary>
    public double Unit { get; }

    /// <summary>Whether the unit does not divide all losses, so that some are split between two points.</summary>
    public bool SplitsLosses { get; private init; }

    /// <summary>The number of points, from no loss to the greatest possible loss.</summary>
    public int Size { get; }

    /// <summary>The greatest number of units that one default can lose.</summary>
    public int Reach { get; }

    /// <summary>For each constituent, the number of equal issuers.</summary>
    public int[] IssuerCounts { get; }

    /// <summary>For each constituent, the distribution of the loss from one default, in increasing order.</summary>
    public (int Units, double Probability)[][] DefaultLosses { get; }

    /// <summary>The number of units at which <see cref="Distribution"/> starts.</summary>
    public int Start => start;

    /// <summary>The loss distribution of the issuers added so far, without its negligible ends.</summary>
    public ReadOnlySpan<double> Distribution => current.AsSpan(Reach + start, end - start);

    /// <summary>The lattice for the number of defaults, on which every default loses one unit.</summary>
    public static LossLattice OfDefaultCounts(Constituent[] constituents) => new(constituents, unit: 1, _ => [1]);

    /// <summary>
    /// The lattice for the basket's loss. The lattice is exact if a unit that is not too fine divides all losses.
    /// Otherwise each loss is split between its two neighbouring points, which preserves its mean.
    /// </summary>
    public static LossLattice OfLosses(Constituent[] constituents)
    {
        var (unit, isExact) = LossUnits.Choose(constituents);
        return new LossLattice(constituents, unit, LossUnits.LossesOf) { SplitsLosses = !isExact };
    }

    /// <summary>
    /// The probability of each number of loss units: the mixture, over the common factor's states, of the distributions
    /// given each state.
    /// </summary>
    public double[] MixtureDistribution(IEnumerable<FactorState> states, CancellationToken cancellation)
    {
        var mixture = new double[Size];
        foreach (var state in states)
        {
            cancellation.ThrowIfCancellationRequested();
            Build(state);
            SpanMath.AddScaled(mixture.AsSpan(start), state.Weight, Distribution);
        }

        return mixture;
    }

    /// <summary>Makes <see cref="Distribution"/> that of all the issuers in one state of the factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(FactorState state)
    {
        Restart(state.Weight, Size);
        for (var constituent = 0; constituent < IssuerCounts.Length; constituent++)
        {
            for (var issuer = 0; issuer < IssuerCounts[constituent]; issuer++)
                AddIssuer(constituent, state.Probabilities[constituent]);
        }
    }

    /// <summary>Starts the distribution given one state of the factor, with no issuer in it.</summary>
    /// <param name="weight">The state's weight, which decides what is negligible.</param>
    /// <param name="points">The number of points that are needed. Greater losses are dropped.</param>
    public void Restart(double weight, int points)
    {
        current[Reach] = 1;
        start = 0;
        end = 1;
        limit = points;
        negligible = NegligibleProbability / Math.Abs(weight);
    }

    /// <summary>Convolves the distribution with one more issuer's loss, and trims negligible ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddIssuer(int constituent, double defaultProbability)
    {
        if (!(defaultProbability > 0))
            return;

        var loss = DefaultLosses[constituent];
        var reach = loss[^1].Units;
        var length = SpanMath.WholeVectors(Math.Min(end + reach, limit) - start);

        // With zeros on both sides, the distribution can be read at any shift.
        var padded = current.AsSpan(Reach + start - reach, reach + length);
        padded[..reach].Clear();
        padded[(reach + end - start)..].Clear();
        var sums = next.AsSpan(Reach + start, length);
        var kept = new Term(1 - defaultProbability, padded[reach..]);
        for (var i = 0; i < loss.Length; i += 2)
        {
            var first = loss[i];
            var second = i + 1 < loss.Length ? loss[i + 1] : (first.Units, Probability: 0);
            Combine(
                sums,
                i == 0 ? kept : new Term(1, sums),
                new Term(defaultProbability * first.Probability, padded[(reach - first.Units)..]),
                new Term(defaultProbability * second.Probability, padded[(reach - second.Units)..]));
        }

        (current, next) = (next, current);
        var last = Math.Min(end + reach, limit) - start - 1;
        while (last > 0 && sums[last] < negligible)
            last--;

        var skipped = 0;
        while (skipped < last && sums[skipped] < negligible)
            skipped++;

        end = start + last + 1;
        start += skipped;
    }

    /// <summary>Fills a whole number of vectors with the sum of three terms, in one pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Combine(Span<double> sums, Term a, Term b, Term c)
    {
        var results = MemoryMarshal.Cast<double, Vector256<double>>(sums);
        var aValues = a.Vectors[..results.Length];
        var bValues = b.Vectors[..results.Length];
        var cValues = c.Vectors[..results.Length];
        for (var i = 0; i < results.Length; i++)
        {
            var sum = Vector256.FusedMultiplyAdd(b.Multiple, bValues[i], a.Multiple * aValues[i]);
            results[i] = Vector256.FusedMultiplyAdd(c.Multiple, cValues[i], sum);
        }
    }

    /// <summary>A multiple of a row of probabilities.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref struct Term(double multiple, ReadOnlySpan<double> values)
    {
        public Vector256<double> Multiple { get; } = Vector256.Create(multiple);

        public ReadOnlySpan<Vector256<double>> Vectors { get; } = MemoryMarshal.Cast<double, Vector256<double>>(values);
    }
}
