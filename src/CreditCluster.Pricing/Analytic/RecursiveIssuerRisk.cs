using System.Diagnostics;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Risk;

namespace CreditCluster.Pricing.Analytic;

/// <summary>
/// Finds by recursion how a basket swap's claims change when one issuer at a time is bumped or defaults. All the
/// issuers together cost a few times the swap's price.
/// </summary>
public sealed class RecursiveIssuerRisk
{
    private readonly Basket basket;
    private readonly IssuerMoves moves;
    private readonly BasketSwap swap;
    private readonly CancellationToken cancellation;
    private readonly ChebyshevNodes nodes;

    /// <summary>The model of the constituents, followed by their bumped versions if any move needs those.</summary>
    private readonly DefaultLossModel lossModel;

    /// <summary>How far behind each constituent the loss model holds its bumped version.</summary>
    private readonly int bumpedOffset;

    /// <summary>By node and constituent, the premium layer's expected outstanding share, once it is needed.</summary>
    private readonly MovedValues[]?[] outstanding;

    public RecursiveIssuerRisk(
        Basket basket, IssuerMoves moves, BasketSwap swap, CancellationToken cancellation = default)
    {
        this.basket = basket;
        this.moves = moves;
        this.swap = swap;
        this.cancellation = cancellation;
        nodes = BasketTimeNodes.Of(basket.Constituents, swap.Maturity);
        var bumped = moves.BumpsQuotes ? moves.BumpedQuotes.Constituents : [];
        lossModel = DefaultLossModel.Of([.. basket.Constituents, .. bumped.Select(each => each with { Count = 0 })]);
        bumpedOffset = bumped.Length;
        outstanding = new MovedValues[nodes.Times.Length][];
    }

    private int ConstituentCount => basket.Constituents.Length;

    private LeaveOneOut Recursion => field ??= CreateRecursion();

    /// <summary>
    /// By move and claim, the part of the claim's change that comes from one of several consecutive runs of the nodes
    /// in time. The parts add up to the whole change, and can be computed apart.
    /// </summary>
    public double[][] ClaimChanges(int part, int parts)
    {
        var first = nodes.Times.Length * part / parts;
        var end = nodes.Times.Length * (part + 1) / parts;
        var canChange = ConstituentCount > 0 && swap.PremiumLayer.OutstandingAfter(basket.Prior) > 0;
        var claims = Array.ConvertAll(
            swap.Claims, claim => canChange ? ClaimValues(claim, first, end) : new MovedValues[ConstituentCount]);

        double Change(IssuerMove move, MovedValues[] claim)
        {
            if (basket.Places[move.Member] is not { } place)
                return 0;

            var values = claim[place.Constituent];
            return (move.IsDefault ? values.Defaulted : values.Bumped) - values.Unchanged;
        }

        return Array.ConvertAll(moves.Moves, move => Array.ConvertAll(claims, claim => Change(move, claim)));
    }

    private LeaveOneOut CreateRecursion()
    {
        var prior = basket.Prior;
        switch (swap.PremiumLayer)
        {
            case LossLayer tranche:
                var losses = LossLattice.OfLosses(basket.Constituents);
                return new LeaveOneOut(losses, units => tranche.OutstandingAfter(prior.Loss + units * losses.Unit));
            case NthDefaultLayer nth:
                var counts = LossLattice.OfDefaultCounts(basket.Constituents);
                return new LeaveOneOut(counts, defaults => prior.Count + defaults < nth.N ? 1 : 0);
            default:
                throw new UnreachableException();
        }
    }

    /// <summary>For each constituent, the part of a claim's value from the nodes in a range.</summary>
    private MovedValues[] ClaimValues(LayerLeg claim, int first, int end)
    {
        if (claim.Layer is not NthDefaultLayer { PaysLoss: true } nth)
            return LegValues(claim.Leg, first, end);

        var loss = new NthDefaultLoss(
            basket.Constituents, lossModel, nth.N - basket.Prior.Count, basket.Discount, swap.Maturity, cancellation);
        if (loss.IsCertain)
            return LegValues(basket.Constituents[0].MeanLossGivenDefault * claim.Leg, first, end);

        // As for the price, the expected loss at the nth default is found between each two nodes.
        var values = new MovedValues[ConstituentCount];
        for (var node = Math.Max(first, 1); node < end; node++)
        {
            var part = claim.Leg.Split(nodes.Times[node]).Early.Split(nodes.Times[node - 1]).Late;
            if (part.Accruals is not [var period])
                continue;

            var losses = loss.ExpectedAfterMoves(period, bumpedOffset);
            var unitValues = LegValues(part, 0, nodes.Times.Length);
            for (var constituent = 0; constituent < values.Length; constituent++)
                values[constituent] += losses[constituent] * unitValues[constituent];
        }

        return values;
    }

    /// <summary>For each constituent, the part of a leg's value on the premium layer from a range of nodes.</summary>
    private MovedValues[] LegValues(Leg leg, int first, int end)
    {
        var weights = nodes.Condense(leg, basket.Discount);
        var values = new MovedValues[ConstituentCount];
        foreach (var node in Enumerable.Range(first, end - first).Where(node => weights[node] != 0))
        {
            outstanding[node] ??= node == 0 ? OutstandingNow() : OutstandingAt(nodes.Times[node]);
            foreach (var (constituent, share) in outstanding[node]!.Index())
                values[constituent] += weights[node] * share;
        }

        return values;
    }

    private MovedValues[] OutstandingNow()
    {
        var layer = swap.PremiumLayer;
        var share = layer.OutstandingAfter(basket.Prior);
        var priors = Enumerable.Range(0, ConstituentCount).Select(basket.PriorWithDefaultOf);
        return [.. priors.Select(prior => new MovedValues(share, share, layer.OutstandingAfter(prior)))];
    }

    private MovedValues[] OutstandingAt(double time)
    {
        var shares = new MovedValues[ConstituentCount];
        var outcomes = new LeaveOneOut.Outcomes[ConstituentCount];
        foreach (var state in lossModel.FactorStates(time, withDensities: false))
        {
            cancellation.ThrowIfCancellationRequested();
            Recursion.Fill(state, outcomes);
            for (var i = 0; i < shares.Length; i++)
            {
                var unchanged = outcomes[i].Given(state.Probabilities[i]);
                var bumped = outcomes[i].Given(state.Probabilities[i + bumpedOffset]);
                shares[i] += state.Weight * new MovedValues(unchanged, bumped, outcomes[i].OnDefaultAtMeanRecovery);
            }
        }

        return shares;
    }
}
