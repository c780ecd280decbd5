using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Analytic;

/// <summary>The expected shares of several layers that the losses on one lattice write down.</summary>
/// <remarks>
/// A write-down is linear in the loss except at the layer's two ends. In a state of the factor in which the loss cannot
/// reach either end, its mean is enough, and the recursion is not run. That is most states of a large basket.
/// </remarks>
internal sealed class LayerWriteDowns(LossLattice lattice, PriorDefaults prior)
{
    /// <summary>With fewer issuers, the recursion takes less time than a Fourier transform.</summary>
    private const int MinIssuersForTransform = 300;

    private readonly SpectralLoss? spectral =
        lattice.IssuerCounts.Sum() >= MinIssuersForTransform ? new(lattice) : null;

    /// <summary>
    /// For each constituent, the mean of the units that one default loses, the square of that, and their mean square,
    /// each times the number of issuers. The last lane is 0.
    /// </summary>
    private readonly Vector256<double>[] moments = MomentsOf(lattice);

    /// <summary>Each layer's expected write-down by further defaults. It does not depend on the other layers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Expected(Layer[] layers, IEnumerable<FactorState> states, CancellationToken cancellation)
    {
        var bands = Array.ConvertAll(layers, BandOf);
        var expected = new double[bands.Length];
        foreach (var state in states)
        {
            cancellation.ThrowIfCancellationRequested();
            var (mean, least, greatest) = LossIn(state);
            var start = 0;
            ReadOnlySpan<double> distribution = [];
            for (var i = 0; i < bands.Length; i++)
            {
                if (!bands[i].HasEndBetween(least, greatest))
                {
                    expected[i] += state.Weight * bands[i].ShareAt(mean);
                    continue;
                }

                if (distribution.IsEmpty)
                    distribution = DistributionIn(state, least, greatest, out start);

                expected[i] += state.Weight * bands[i].ExpectedShare(start, distribution);
            }
        }

        return expected;
    }

    private static Vector256<double>[] MomentsOf(LossLattice lattice)
    {
        var moments = new Vector256<double>[lattice.IssuerCounts.Length];
        for (var i = 0; i < moments.Length; i++)
        {
            var mean = 0.0;
            var meanSquare = 0.0;
            foreach (var (units, probability) in lattice.DefaultLosses[i])
            {
                mean += probability * units;
                meanSquare += probability * units * units;
            }

            moments[i] = Vector256.Create(mean, mean * mean, meanSquare, 0) * lattice.IssuerCounts[i];
        }

        return moments;
    }

    /// <summary>The distribution of the loss in a state, by the faster method.</summary>
    /// <param name="start">The number of units at which it starts.</param>
    private ReadOnlySpan<double> DistributionIn(FactorState state, double least, double greatest, out int start)
    {
        start = (int)least;
        if (spectral is not null && spectral.Between(start, (int)Math.Ceiling(greatest), state) is [_, ..] distribution)
            return distribution;

        lattice.Build(state);
        start = lattice.Start;
        return lattice.Distribution;
    }

    private Band BandOf(Layer layer) => layer switch
    {
        LossLayer tranche => new Band(
            (tranche.Attachment - prior.Loss) / lattice.Unit, (tranche.Detachment - prior.Loss) / lattice.Unit),
        NthDefaultLayer nth => new Band(nth.N - 1 - prior.Count, nth.N - prior.Count),
        _ => throw new UnreachableException(),
    };

    /// <summary>
    /// The mean loss in a state, and bounds beyond which its probability is negligible. They are those of Bernstein's
    /// inequality, and for the lower tail also of Maurer's (2003).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Mean, double Least, double Greatest) LossIn(FactorState state)
    {
        var all = moments;
        var probabilities = state.Probabilities.AsSpan(0, all.Length);
        var timesChance = Vector256<double>.Zero;
        var timesSquaredChance = Vector256<double>.Zero;
        for (var i = 0; i < all.Length; i++)
        {
            var p = Vector256.Create(probabilities[i]);
            var terms = p * all[i];
            timesChance += terms;
            timesSquaredChance += p * terms;
        }

        var mean = timesChance[0];
        var meanSquares = timesChance[2];
        var variance = meanSquares - timesSquaredChance[1];
        var exponent = Math.Max(Elementary.Log(Math.Abs(state.Weight) / LossLattice.NegligibleProbability), 0);
        var skew = lattice.Reach * exponent / 3;
        var above = skew + Math.Sqrt(skew * skew + 2 * exponent * Math.Max(variance, 0));
        var below = Math.Min(above, Math.Sqrt(2 * exponent * Math.Max(meanSquares, 0)));
        return (mean, Math.Max(mean - below, 0), Math.Min(mean + above, lattice.Size - 1));
    }

    /// <summary>A layer's ends, in units of further loss. An end that prior defaults have passed is negative.</summary>
    private readonly record struct Band(double From, double To)
    {
        public bool HasEndBetween(double least, double greatest) =>
            (least < From && From < greatest) || (least < To && To < greatest);

        public double ShareAt(double units) => Overlap(units) / (To - From);

        /// <param name="start">The number of units at which the distribution starts.</param>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double ExpectedShare(int start, ReadOnlySpan<double> distribution)
        {
            var sum = 0.0;
            for (var i = 0; i < distribution.Length; i++)
                sum += distribution[i] * Overlap(start + i);

            return sum / (To - From);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private double Overlap(double units) =>
            double.MaxNative(double.MinNative(units, To) - double.MaxNative(From, 0), 0);
    }
}
