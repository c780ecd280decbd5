using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Risk;

namespace CreditCluster.Pricing.Simulation;

/// <summary>The portfolio trades on one basket, which Monte Carlo values on the same default times.</summary>
public sealed class BasketSimulationGroup : SimulationGroup
{
    /// <summary>The approximate cost of one issuer in one trade's payoff on one path, in time steps.</summary>
    private const double PayoffCost = 0.1;

    /// <summary>The same after a move of one issuer, where the other issuers' default times stay as they are.</summary>
    private const double MovedPayoffCost = 0.1;

    /// <summary>The approximate size of one trade's payoffs in one variant.</summary>
    private const double PayoffBytes = 8_000;

    /// <summary>
    /// Most of the variance of <c>issuerCs01</c> comes from the paths to which the bump adds a default, and only some
    /// of those reach a trade. A sample that lacks them shows too small an error.
    /// </summary>
    private const int MinAddedDefaults = 100;

    private static readonly Warning FewAddedDefaults = new(
        "fewDefaults",
        "one basis point adds a default to few of the paths, so the errors of issuerCs01 may be too small");

    private readonly BumpedBasket[] bumpedBaskets;
    private readonly double drawCost;

    /// <summary>Groups a basket's contracts for simulation.</summary>
    /// <param name="name">Selects the random streams.</param>
    /// <param name="bumpedBaskets">
    /// The basket after each bump of all its issuers, and in each scenario. These variants come first.
    /// </param>
    /// <param name="issuerMoves">The moves of one issuer at a time, each of which is a variant too.</param>
    public BasketSimulationGroup(
        string name,
        Basket basket,
        BasketContract[] contracts,
        SimulationSettings settings,
        BumpedBasket[]? bumpedBaskets = null,
        IssuerMoves? issuerMoves = null)
        : this(
            name,
            basket,
            contracts,
            settings,
            bumpedBaskets ?? [],
            issuerMoves ?? new IssuerMoves(basket, []),
            GridFor(basket, contracts, settings))
    {
    }

    private BasketSimulationGroup(
        string name,
        Basket basket,
        BasketContract[] contracts,
        SimulationSettings settings,
        BumpedBasket[] bumpedBaskets,
        IssuerMoves issuerMoves,
        TimeGrid? grid)
        : base(
            name,
            contracts,
            settings,
            [.. bumpedBaskets.Select(each => each.Bump), .. issuerMoves.Moves.Select(move => move.Bump)],
            grid is not null)
    {
        Contracts = contracts;
        Grid = grid;
        IssuerMoves = issuerMoves;
        this.bumpedBaskets = bumpedBaskets;
        drawCost = basket.LossModel.DrawCost;
        Baskets = [.. Enumerable.Range(0, VariantCount).Select(variant => BumpedIn(variant)?.Basket ?? basket)];
        Priors = [.. Baskets.Select((each, variant) => MoveIn(variant)?.PriorIn(each) ?? each.Prior)];
    }

    /// <summary>The number of time steps in one path, summed over the issuers.</summary>
    public override long Steps => (long)Baskets[0].Size * StepsPerIssuer;

    internal override double GenerationCost
    {
        get
        {
            var draws = VariantCount - IssuerMoves.Moves.Length + (IssuerMoves.BumpsQuotes ? 1 : 0);
            return draws * (Steps + SizeForCost * drawCost);
        }
    }

    /// <summary>False, because drawing the defaults is most of the work, and every subgroup would repeat it.</summary>
    internal override bool CanBeDivided => false;

    internal BasketContract[] Contracts { get; }

    /// <summary>The basket in each variant. Where one issuer moves, it is the basket before the move.</summary>
    internal Basket[] Baskets { get; }

    /// <summary>The prior defaults in each variant.</summary>
    internal PriorDefaults[] Priors { get; }

    internal IssuerMoves IssuerMoves { get; }

    /// <summary>The time grid of the paths; null where default times are drawn without steps.</summary>
    internal TimeGrid? Grid { get; }

    /// <summary>One issuer's number of time steps. A default time that is drawn without steps counts as one.</summary>
    internal int StepsPerIssuer => Grid?.Times.Length - 1 ?? 1;

    /// <summary>The number of issuers, but at least 1, so that costs stay positive where all have defaulted.</summary>
    private int SizeForCost => Math.Max(Baskets[0].Size, 1);

    private int FirstMoveVariant => 1 + bumpedBaskets.Length;

    /// <summary>The bumped basket or the scenario that makes a variant; null for any other variant.</summary>
    internal BumpedBasket? BumpedIn(int variant) =>
        variant == 0 || variant >= FirstMoveVariant ? null : bumpedBaskets[variant - 1];

    internal bool IsScenario(int variant) => BumpedIn(variant)?.Bump.ScenarioId is not null;

    /// <summary>The move of one issuer that makes a variant; null for any other variant.</summary>
    internal IssuerMove? MoveIn(int variant) =>
        variant < FirstMoveVariant || IsHalfStep(variant) ? null : IssuerMoves.Moves[variant - FirstMoveVariant];

    internal override int ClaimCountOf(int trade) => Contracts[trade].Claims.Length;

    internal override PayoffSize PayoffSizeOf(int trade)
    {
        var moves = IssuerMoves.Moves.Length;
        var costPerIssuer = (VariantCount - moves) * PayoffCost + moves * MovedPayoffCost;
        return new PayoffSize(SizeForCost * costPerIssuer, VariantCount * PayoffBytes);
    }

    internal override IPreparedGroup Prepare(int[] representatives, CancellationToken cancellation) =>
        new BasketPayoffs(this, cancellation);

    internal override Valuation Value(int trade, int variant, Estimate[] claims, Estimate[] baseClaims) =>
        (MoveIn(variant) is not null || IsScenario(variant)) && Contracts[trade] is BasketSwap swap
            ? Valuation.Of(new Measure(Measure.Pv, swap.Pv(Priors[variant], claims, baseClaims)))
            : Contracts[trade].Report(Baskets[variant].SurvivalCurves, Priors[variant], claims, baseClaims);

    internal override Valuation AddBaseResults(int trade, Valuation valuation, SampleStatistics statistics)
    {
        if (Contracts[trade] is not PortfolioLoss loss)
        {
            var addedDefaults = statistics.Moments.Count * BasisPoints.One * Contracts[trade].Maturity;
            return Contracts[trade].HasPv && IssuerMoves.BumpsQuotes && addedDefaults < MinAddedDefaults
                ? valuation with { Warnings = [.. valuation.Warnings, FewAddedDefaults] }
                : valuation;
        }

        var bins = statistics.Sketches[trade].Histograms[0].Bins();
        return loss.WithDistribution(valuation, new LossDistribution(bins, statistics.Moments.Count));
    }

    private static TimeGrid? GridFor(Basket basket, BasketContract[] contracts, SimulationSettings settings) =>
        basket.LossModel.CreateTimeGrid(settings, [.. contracts.Select(contract => contract.Maturity)]);
}
