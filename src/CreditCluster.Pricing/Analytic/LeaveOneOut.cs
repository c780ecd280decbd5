using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CreditCluster.Numerics.Algebra;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Analytic;

/// <summary>
/// The expected outstanding share of a layer given the common factor, with each issuer in turn taken out of the
/// basket and put back as a survivor or as a default.
/// </summary>
/// <remarks>
/// A forward recursion gives the distribution of the loss of the issuers before each one. A backward recursion gives
/// the expected outstanding share after the losses of those behind it, as a function of the loss so far. Their inner
/// product leaves the issuer out. Both only take weighted means, so they are stable at any default probability,
/// whereas dividing an issuer out of the whole distribution amplifies rounding errors.
/// </remarks>
internal sealed class LeaveOneOut
{
    private readonly LossLattice lattice;

    /// <summary>The greatest number of units by which one issuer can move the loss.</summary>
    private readonly int reach;

    /// <summary>The number of lattice points at which some of the layer is outstanding; at least 1.</summary>
    private readonly int limit;

    private readonly double[] outstanding;
    private readonly double[] expected;
    private readonly double[] scratch;

    /// <summary>For each issuer, the points that the loss of the issuers before it can take.</summary>
    private readonly (int Start, int Length)[] ranges;

    /// <summary>For each constituent, the distribution of the loss before its last issuer, on that range.</summary>
    private readonly List<double>[] distributions;

    /// <summary>Prepares the recursions for one layer.</summary>
    /// <param name="outstandingAt">The layer's outstanding share, which never rises, by units of loss.</param>
    public LeaveOneOut(LossLattice lattice, Func<int, double> outstandingAt)
    {
        this.lattice = lattice;
        reach = lattice.Reach;
        outstanding = [.. Enumerable.Range(0, lattice.Size + 2 * reach).Select(outstandingAt)];
        limit = Math.Max(outstanding.Count(share => share > 0), 1);
        expected = new double[limit + reach];
        scratch = new double[limit];
        ranges = new (int, int)[lattice.IssuerCounts.Sum()];
        distributions = Array.ConvertAll(lattice.IssuerCounts, _ => new List<double>());
    }

    /// <summary>Fills in the outcomes for one issuer of each constituent, in one state of the factor.</summary>
    public void Fill(FactorState state, Span<Outcomes> outcomes)
    {
        RecurseForward(state);
        outstanding.AsSpan(0, limit).CopyTo(expected);
        var issuer = ranges.Length;
        for (var constituent = distributions.Length - 1; constituent >= 0; constituent--)
        {
            outcomes[constituent] = OutcomesOf(constituent, ranges[issuer - 1].Start);
            for (var copy = 0; copy < lattice.IssuerCounts[constituent]; copy++)
                StepBack(ranges[--issuer], state.Probabilities[constituent], lattice.DefaultLosses[constituent]);
        }
    }

    /// <summary>The sum of left[i] × right[i] over the left span, added in one order on any processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double InnerProduct(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var wideLeft = MemoryMarshal.Cast<double, Vector256<double>>(left);
        var wideRight = MemoryMarshal.Cast<double, Vector256<double>>(right);
        var sums = Vector256<double>.Zero;
        for (var i = 0; i < wideLeft.Length; i++)
            sums += wideLeft[i] * wideRight[i];

        var sum = sums[0] + sums[1] + sums[2] + sums[3];
        for (var i = wideLeft.Length * Vector256<double>.Count; i < left.Length; i++)
            sum += left[i] * right[i];

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RecurseForward(FactorState state)
    {
        lattice.Restart(state.Weight, limit);
        for (int constituent = 0, issuer = 0; constituent < distributions.Length; constituent++)
        {
            for (var left = lattice.IssuerCounts[constituent]; left > 0; left--)
            {
                ranges[issuer++] = (lattice.Start, lattice.Distribution.Length);
                if (left == 1)
                {
                    distributions[constituent].Clear();
                    distributions[constituent].AddRange(lattice.Distribution);
                }

                lattice.AddIssuer(constituent, state.Probabilities[constituent]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Outcomes OutcomesOf(int constituent, int start)
    {
        double After(int units) =>
            InnerProduct(CollectionsMarshal.AsSpan(distributions[constituent]), expected.AsSpan(start + units));

        var loss = lattice.DefaultLosses[constituent];
        var onDefault = 0.0;
        var meanUnits = 0.0;
        foreach (var (units, probability) in loss)
        {
            onDefault += probability * After(units);
            meanUnits += probability * units;
        }

        // A loss on two neighbouring points is already its mean, split between them.
        if (loss[^1].Units - loss[0].Units <= 1)
            return new Outcomes(After(0), onDefault, onDefault);

        var below = Math.Min((int)meanUnits, loss[^1].Units - 1);
        var atMean = After(below) + (meanUnits - below) * (After(below + 1) - After(below));
        return new Outcomes(After(0), onDefault, atMean);
    }

    /// <summary>Takes the expectation over one more issuer's loss.</summary>
    /// <param name="range">
    /// The points of the loss before this issuer. Only those within one issuer's reach of them are ever given weight.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepBack((int Start, int Length) range, double p, (int Units, double Probability)[] loss)
    {
        if (!(p > 0))
            return;

        var from = Math.Max(range.Start - reach, 0);
        var length = Math.Min(range.Start + range.Length + reach, limit) - from;
        SpanMath.Scale(scratch, 1 - p, expected.AsSpan(from, length));
        foreach (var (units, probability) in loss)
            SpanMath.AddScaled(scratch, p * probability, expected.AsSpan(from + units, length));

        scratch.AsSpan(0, length).CopyTo(expected.AsSpan(from));
    }

    /// <summary>The layer's expected outstanding share, given what becomes of one issuer.</summary>
    public readonly record struct Outcomes(double OnSurvival, double OnDefault, double OnDefaultAtMeanRecovery)
    {
        /// <summary>The expected outstanding share if the issuer defaults with a probability.</summary>
        public double Given(double defaultProbability) => OnSurvival + defaultProbability * (OnDefault - OnSurvival);
    }
}
