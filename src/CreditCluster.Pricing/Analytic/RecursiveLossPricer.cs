using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Analytic;

/// <summary>
/// Values a basket's trades of one maturity without sampling. The distributions of the basket's loss and of its number
/// of defaults are computed by recursion at a few interpolation nodes in time, and all the trades share them.
/// </summary>
public sealed class RecursiveLossPricer
{
    /// <summary>Splitting losses between points blurs a tranche that is narrower than this many of them.</summary>
    private const int MinTranchePoints = 4;

    private static readonly Warning ThinTranche = new(
        "coarseGrid", "the tranche is too thin for the lattice of losses, so its error may exceed 0.05%; simulate it");

    private readonly Basket basket;
    private readonly DefaultLossModel lossModel;
    private readonly ChebyshevNodes nodes;
    private readonly CancellationToken cancellation;

    /// <summary>The expected write-down of a layer by the time of a node, once it has been computed.</summary>
    private readonly Dictionary<(Layer Layer, int Node), double> writeDowns = [];

    /// <summary>The expected loss given default of the nth default in a period, once it has been needed.</summary>
    private readonly Dictionary<(int N, Accrual Period), double> nthLosses = [];

    public RecursiveLossPricer(Basket basket, double maturity, CancellationToken cancellation = default)
    {
        this.basket = basket;
        this.cancellation = cancellation;
        lossModel = basket.LossModel;
        nodes = BasketTimeNodes.Of(basket.Constituents, maturity);
    }

    /// <summary>The swaps that will be valued. Naming them lets them share the recursion; no value changes.</summary>
    public BasketSwap[] Swaps { get; init; } = [];

    private LossLattice Losses => field ??= LossLattice.OfLosses(basket.Constituents);

    private LayerWriteDowns ByLosses => field ??= new(Losses, basket.Prior);

    private LayerWriteDowns ByDefaults => field ??= new(LossLattice.OfDefaultCounts(basket.Constituents), basket.Prior);

    private double[] DistributionAtMaturity => field ??=
        Losses.MixtureDistribution(lossModel.FactorStates(nodes.Times[^1], withDensities: false), cancellation);

    /// <summary>Values a contract on the basket.</summary>
    /// <param name="parts">Each part of the contract's <see cref="Terms"/>; null to compute the terms now.</param>
    public Valuation Value(BasketContract contract, double[][]? parts = null)
    {
        var terms = NodeTerms.From(parts);
        var claims = Array.ConvertAll(contract.Claims, claim => (Estimate)ClaimValue(claim, terms));
        var valuation = contract.Report(basket.SurvivalCurves, basket.Prior, claims, claims);
        if (contract is Tranche tranche && IsTooThin(tranche))
            return valuation with { Warnings = [.. valuation.Warnings, ThinTranche] };

        return contract is PortfolioLoss portfolioLoss
            ? portfolioLoss.WithDistribution(valuation, LossDistributionAtMaturity(terms))
            : valuation;
    }

    /// <summary>The present values of a contract's claims.</summary>
    /// <param name="parts">Each part of the contract's <see cref="Terms"/>; null to compute the terms now.</param>
    public double[] ClaimValues(BasketContract contract, double[][]? parts = null)
    {
        var terms = NodeTerms.From(parts);
        return Array.ConvertAll(contract.Claims, claim => ClaimValue(claim, terms));
    }

    /// <summary>
    /// The terms of a contract's value that need the recursion, at one part of the nodes. The parts can be computed on
    /// different threads, and give the same bits however many they are.
    /// </summary>
    public double[] Terms(BasketContract contract, int part, int parts) => NodeTerms.OfPart(part, parts, terms =>
    {
        foreach (var claim in contract.Claims)
            ClaimValue(claim, terms);

        if (contract is PortfolioLoss)
            LossProbabilitiesAtMaturity(terms);
    });

    private bool IsTooThin(Tranche tranche) =>
        Losses.SplitsLosses && tranche.Detachment - tranche.Attachment < MinTranchePoints * Losses.Unit;

    private double[] LossProbabilitiesAtMaturity(NodeTerm terms)
    {
        var node = nodes.Times.Length - 1;
        return [.. Enumerable.Range(0, Losses.Size).Select(units => terms(node, () => DistributionAtMaturity[units]))];
    }

    private LossDistribution LossDistributionAtMaturity(NodeTerm terms)
    {
        static double MaxLoss(Constituent constituent) =>
            constituent.Count * constituent.Weight * Math.Max(1 - constituent.Recovery.EquallyLikelyRates.Min(), 0);

        // Losses that are split between two points of the lattice must not add up to more than the basket can lose.
        var maxLoss = basket.Prior.Loss + basket.Constituents.Sum(MaxLoss);
        var bins = WithLosses(LossProbabilitiesAtMaturity(terms)).GroupBy(
            point => Math.Min(point.Loss, maxLoss),
            (loss, points) => (points.Sum(point => point.Probability), loss, loss));
        return new LossDistribution([.. bins], samples: null);
    }

    /// <summary>A claim's present value: the leg's value without defaults, less the effect of write-downs.</summary>
    private double ClaimValue(LayerLeg claim, NodeTerm terms)
    {
        if (claim.Layer is NthDefaultLayer { PaysLoss: true } nth)
            return NthToDefaultProtection(nth.N, claim.Leg, terms);

        var outstanding = claim.Layer.OutstandingAfter(basket.Prior);
        if (outstanding == 0)
            return 0;

        var weights = nodes.Condense(claim.Leg, basket.Discount)
            .Index()
            .Where(node => node.Index > 0 && node.Item != 0);
        var riskFreeValue = LegPricer.RiskFreeValue(claim.Leg, basket.Discount);
        double WriteDownAt(int node) => terms(node, () => ExpectedWriteDown(claim.Layer, node));

        var writtenDown = weights.Sum(node => node.Item * Math.Clamp(WriteDownAt(node.Index), 0, 1));
        return outstanding * riskFreeValue - writtenDown;
    }

    /// <summary>The expected share of a layer that further defaults write down by the time of a node.</summary>
    private double ExpectedWriteDown(Layer layer, int node)
    {
        if (writeDowns.TryGetValue((layer, node), out var known))
            return known;

        Layer[] layers =
        [
            .. Swaps.Select(swap => swap.PremiumLayer)
                .Where(other => other.GetType() == layer.GetType() && !writeDowns.ContainsKey((other, node)))
                .Union([layer]),
        ];
        var states = lossModel.FactorStates(nodes.Times[node], withDensities: false);
        var expected = (layer is LossLayer ? ByLosses : ByDefaults).Expected(layers, states, cancellation);
        for (var i = 0; i < layers.Length; i++)
            writeDowns[(layers[i], node)] = expected[i];

        return writeDowns[(layer, node)];
    }

    /// <summary>Pairs each lattice point's probability with the basket's loss there, with the prior loss.</summary>
    private IEnumerable<(double Loss, double Probability)> WithLosses(double[] probabilities) =>
        probabilities.Select((probability, units) => (basket.Prior.Loss + units * Losses.Unit, probability));

    /// <summary>The present value of a leg that pays the loss given default of the nth issuer to default.</summary>
    /// <remarks>
    /// Where recovery rates differ, the expected loss at the nth default depends on the default's time. So the leg is
    /// cut at the nodes, and each part pays the mean loss of its own period.
    /// </remarks>
    private double NthToDefaultProtection(int n, Leg leg, NodeTerm terms)
    {
        if (n <= basket.Prior.Count)
            return 0;

        var layer = new NthDefaultLayer(n);
        var loss = new NthDefaultLoss(
            basket.Constituents, lossModel, n - basket.Prior.Count, basket.Discount, nodes.Times[^1], cancellation);
        if (loss.IsCertain)
            return basket.Constituents[0].MeanLossGivenDefault * ClaimValue(new LayerLeg(layer, leg), terms);

        double LossIn(Accrual period)
        {
            if (!nthLosses.ContainsKey((n, period)))
                nthLosses[(n, period)] = loss.Expected(period);

            return nthLosses[(n, period)];
        }

        double ValueAfter(int node)
        {
            var part = leg.Split(nodes.Times[node + 1]).Early.Split(nodes.Times[node]).Late;
            return part.Accruals is [var period]
                ? terms(node, () => LossIn(period)) * ClaimValue(new LayerLeg(layer, part), terms)
                : 0;
        }

        return Enumerable.Range(0, nodes.Times.Length - 1).Sum(ValueAfter);
    }
}
