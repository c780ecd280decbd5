using System.Runtime.CompilerServices;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Analytic;

/// <summary>The expected loss given default of a basket's nth default, given the period in which it happens.</summary>
/// <remarks>
/// The density of an issuer being the nth to default is its own default density times the probability that n − 1
/// others have defaulted. The sums of these densities over the issuers follow the same recursion as the number of
/// defaults.
/// </remarks>
/// <param name="model">The model of the constituents, which their bumped versions may follow.</param>
internal sealed class NthDefaultLoss(
    Constituent[] constituents,
    DefaultLossModel model,
    int n,
    DiscountCurve discount,
    double maturity,
    CancellationToken cancellation)
{
    private readonly double[] issuerLosses = Array.ConvertAll(constituents, each => each.MeanLossGivenDefault);

    /// <summary>Whether all issuers lose the same, so that it does not matter which is the nth.</summary>
    public bool IsCertain => Array.TrueForAll(issuerLosses, loss => loss == issuerLosses[0]);

    private (double Least, double Most, double Mean) Bounds { get; } = (
        constituents.Min(each => each.MeanLossGivenDefault),
        constituents.Max(each => each.MeanLossGivenDefault),
        constituents.Average(each => each.MeanLossGivenDefault));

    /// <summary>The expected loss in a period of a protection leg, with defaults weighted as the leg does.</summary>
    public double Expected(Accrual period) =>
        LossOf(MeanLossQuadrature.Integrate(time => [DensityAt(time)], period, discount, maturity)[0]);

    /// <summary>The same after each move of one issuer of each constituent.</summary>
    /// <param name="bumpedOffset">How far behind each constituent the model holds its bumped version.</param>
    public MovedValues[] ExpectedAfterMoves(Accrual period, int bumpedOffset) =>
    [
        .. MeanLossQuadrature.Integrate(time => DensitiesAfterMoves(time, bumpedOffset), period, discount, maturity)
            .Select(LossOf)
            .Chunk(3)
            .Select(losses => new MovedValues(losses[0], losses[1], losses[2])),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LossDensity DensityAt(double time)
    {
        var total = default(Sums);
        foreach (var state in model.FactorStates(time, withDensities: true))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!CanHappenIn(state, spare: 0))
                continue;

            var sums = NoIssuers();
            for (var index = 0; index < constituents.Length; index++)
                AddIssuers(sums, state, index, constituents[index].Count);

            total += sums[n];
        }

        return total.Densities;
    }

    /// <summary>For each constituent in turn, the density with one issuer unchanged, bumped and defaulted.</summary>
    /// <remarks>The sums without an issuer are the convolution of those before it with those behind it.</remarks>
    private LossDensity[] DensitiesAfterMoves(double time, int bumpedOffset)
    {
        var totals = new (Sums Unchanged, Sums Bumped, Sums Defaulted)[constituents.Length];
        var before = Array.ConvertAll(constituents, _ => NoIssuers());
        foreach (var state in model.FactorStates(time, withDensities: true))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!CanHappenIn(state, spare: 1))
                continue;

            var sums = NoIssuers();
            foreach (var (index, constituent) in constituents.Index())
            {
                AddIssuers(sums, state, index, constituent.Count - 1);
                sums.CopyTo(before[index], 0);
                AddIssuers(sums, state, index, count: 1);
            }

            var behind = NoIssuers();
            for (var index = constituents.Length - 1; index >= 0; index--)
            {
                var same = Convolve(before[index], behind, n);
                var fewer = Convolve(before[index], behind, n - 1);

                Sums With(int version) =>
                    same.WithIssuer(fewer, state.Probabilities[version], state.Densities[version], issuerLosses[index]);

                totals[index].Unchanged += With(index);
                totals[index].Bumped += With(index + bumpedOffset);
                totals[index].Defaulted += fewer;
                AddIssuers(behind, state, index, constituents[index].Count);
            }
        }

        return
        [
            .. totals.SelectMany(total =>
                new[] { total.Unchanged.Densities, total.Bumped.Densities, total.Defaulted.Densities }),
        ];
    }

    /// <summary>The sums for the kth default among two separate sets of issuers.</summary>
    private static Sums Convolve(Sums[] left, Sums[] right, int k)
    {
        var total = default(Sums);
        for (var i = 1; i <= k; i++)
            total += left[i] * right[k + 1 - i];

        return total;
    }

    /// <summary>
    /// Whether the next default can be the nth. Under a high correlation it can in few states, since in each nearly
    /// every issuer is certain to have defaulted or to survive.
    /// </summary>
    /// <param name="spare">The number of issuers whose fate a move may change.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool CanHappenIn(FactorState state, int spare)
    {
        var certain = 0;
        var possible = 0;
        var all = constituents;
        var (_, probabilities, densities) = state;
        for (var index = 0; index < all.Length && certain - spare < n; index++)
        {
            var isSettled = densities[index] == 0;
            if (isSettled && probabilities[index] == 0)
                continue;

            possible += all[index].Count;
            if (isSettled && probabilities[index] == 1)
                certain += all[index].Count;
        }

        return certain - spare < n && possible + spare >= n;
    }

    /// <summary>The sums for each k up to n, before any issuer is added.</summary>
    private Sums[] NoIssuers()
    {
        var sums = new Sums[n + 1];
        sums[1] = new Sums(Probability: 1, Density: 0, LossDensity: 0);
        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddIssuers(Sums[] sums, FactorState state, int constituent, int count)
    {
        var p = state.Probabilities[constituent];
        var density = state.Densities[constituent];
        for (var issuer = 0; issuer < count; issuer++)
        {
            for (var k = n; k > 0; k--)
                sums[k] = sums[k].WithIssuer(sums[k - 1], p, density, issuerLosses[constituent]);
        }
    }

    private double LossOf(LossDensity total) =>
        total.Density > 0 ? Math.Clamp(total.Loss / total.Density, Bounds.Least, Bounds.Most) : Bounds.Mean;

    /// <summary>What is known of the kth default among a set of issuers.</summary>
    /// <param name="Probability">The probability of k − 1 defaults.</param>
    /// <param name="Density">The density of the kth default.</param>
    /// <param name="LossDensity">That density, weighted by loss given default.</param>
    private readonly record struct Sums(double Probability, double Density, double LossDensity)
    {
        public LossDensity Densities => new(Density, LossDensity);

        public static Sums operator +(Sums left, Sums right) => new(
            left.Probability + right.Probability, left.Density + right.Density, left.LossDensity + right.LossDensity);

        /// <summary>Joins two independent sets of issuers, of which either may have the next default.</summary>
        public static Sums operator *(Sums left, Sums right) => new(
            left.Probability * right.Probability,
            left.Density * right.Probability + left.Probability * right.Density,
            left.LossDensity * right.Probability + left.Probability * right.LossDensity);

        /// <summary>The sums with one more issuer, whose default probability is <paramref name="p"/>.</summary>
        /// <param name="fewer">The sums for the default before the kth.</param>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Sums WithIssuer(Sums fewer, double p, double density, double lossGivenDefault) => new(
            (1 - p) * Probability + p * fewer.Probability,
            (1 - p) * Density + p * fewer.Density + density * Probability,
            (1 - p) * LossDensity + p * fewer.LossDensity + density * lossGivenDefault * Probability);
    }
}
