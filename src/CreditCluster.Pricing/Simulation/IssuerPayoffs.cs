using System.Diagnostics;
using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Simulation.Controls;
using CreditCluster.Pricing.Simulation.Payoffs;

namespace CreditCluster.Pricing.Simulation;

/// <summary>
/// Trades of an <see cref="IssuerSimulationGroup"/> prepared as payoffs on simulated paths. All variants observe the
/// same dates. The paths step through the dates of all the group's trades, so they are the same for any choice of them.
/// </summary>
internal sealed class IssuerPayoffs : IPreparedGroup
{
    private readonly IssuerSimulationGroup group;
    private readonly TimeGrid timeGrid;
    private readonly NormalGenerator normals;

    /// <summary>The path generator of each variant; null for a variant that shares the base variant's paths.</summary>
    private readonly PathGenerator?[] pathGenerators;

    /// <summary>The payoffs of the claims, by trade and variant.</summary>
    private readonly IndexedPayoff[][][] claims;

    /// <summary>The control variates, by trade. Bumps take none, and the half step takes the same.</summary>
    private readonly IndexedPayoff[][] controls;

    /// <summary>The recorder of each trade; null unless the trade is a <see cref="SpreadPaths"/>.</summary>
    private readonly SpreadPathRecorder?[] recorders;

    /// <summary>The indices of the observed dates on which the model's state is needed.</summary>
    private readonly HashSet<int> stateDateIndices = [];

    private readonly DateSharing dateSharing = new();

    /// <summary>The dates of the payoff that was indexed last, and their indices, which the next may share.</summary>
    private (double[] Dates, int[] Indices) lastIndexed = ([], []);

    public IssuerPayoffs(IssuerSimulationGroup group, int[] trades, CancellationToken cancellation)
    {
        this.group = group;
        var settings = group.Settings;
        var variants = Enumerable.Range(0, group.VariantCount).ToArray();
        var payoffs = Array.ConvertAll(
            trades, trade => Array.ConvertAll(variants, variant => PayoffsOf(trade, variant, cancellation)));

        var dates = payoffs
            .SelectMany(byVariant => byVariant)
            .SelectMany(ofVariant => ofVariant)
            .SelectMany(payoff => payoff.Dates)
            .Concat(trades.SelectMany(trade => group.Contracts[trade].Dates))
            .ToHashSet();

        // A model that draws default times draws them up to the last observed date, so that must not vary.
        dates.Add(group.Dates.Max());
        var knots = variants.SelectMany(variant => group.IssuerIn(variant).Knots);
        var groupGrid = new TimeGrid(group.Issuer.StepsPerYear(settings), [.. dates, .. group.Dates], knots);
        timeGrid = groupGrid.Observing(dates);

        pathGenerators = Array.ConvertAll(variants, PathGeneratorOf);
        var steps = timeGrid.Times.Length - 1;
        normals = new NormalGenerator(
            settings, group.Streams, steps, pathGenerators[0]!.BrownianMotions, group.Issuer.Dynamics.HasJumps);
        claims = Array.ConvertAll(payoffs, byVariant => Array.ConvertAll(byVariant, Index));
        var issuerControls = new IssuerControls(group.Issuer, settings);
        controls = Array.ConvertAll(trades, trade => Index(ControlsOf(trade, issuerControls, cancellation)));
        recorders = [.. trades.Select(trade => RecorderOf(group.Contracts[trade], cancellation))];
        Shapes = [.. claims.Zip(controls, (own, ofControls) => new TradeShape(RowsOf(own[0]), RowsOf(ofControls)))];
    }

    public TradeShape[] Shapes { get; }

    public Sketch? NewSketch(int trade) => recorders[trade]?.NewSketch();

    public IBlockValuer CreateValuer<T>(RowPool rows)
        where T : unmanaged, ILanes<T> => new Valuer<T>(this, rows);

    private static int RowsOf(IndexedPayoff[] payoffs)
    {
        var rows = 0;
        foreach (var indexed in payoffs)
            rows += indexed.Payoff.Rows;

        return rows;
    }

    /// <summary>A trade's payoffs in one variant; none if the trade is not valued in that variant.</summary>
    private IPayoff[] PayoffsOf(int trade, int variant, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!group.VariantsOf(trade).Contains(variant))
            return [];

        var contract = group.ContractIn(variant, trade);
        var issuer = group.IssuerIn(variant);
        var gridDates = TimeGrid.LegDates(issuer.StepsPerYear(group.Settings), contract.Dates.Last());
        double[] legDates = [.. gridDates.Union(contract.Dates).Order()];

        IPayoff PayoffOf(Claim claim) => claim switch
        {
            Leg leg when issuer.Rate is null => new LegPayoff(leg, issuer.Market, legDates, dateSharing),
            Leg leg => new DiscountedLegPayoff(leg, issuer.Market, legDates),
            RecoveryOfMarketValue payments => new RecoveryOfMarketValuePayoff(payments, issuer.Market),
            EuropeanOption option => new OptionPayoff(option, issuer),
            PoolOption option => new PoolOptionPayoff(option, issuer),
            BermudanExercise exercise =>
                new ExercisePayoff(exercise, issuer, group.RuleIn(variant, trade), cancellation),
            ConstantMaturityLeg leg => new ConstantMaturityLegPayoff(leg, issuer, PayoffOf),
            StopLoss position => new StopLossPayoff(position, issuer, cancellation),
            _ => throw new UnreachableException(),
        };

        return Array.ConvertAll(contract.Claims(issuer.Market), PayoffOf);
    }

    private IPayoff[] ControlsOf(int trade, IssuerControls issuerControls, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var contract = group.Contracts[trade];
        return group.Settings.UsesControls ? issuerControls.For(contract, contract.Claims(group.Issuer.Market)) : [];
    }

    private PathGenerator? PathGeneratorOf(int variant)
    {
        if (!group.HasOwnPaths(variant))
            return null;

        var grid = group.IsHalfStep(variant) ? timeGrid.Halved() : timeGrid;
        return new PathGenerator(group.IssuerIn(variant), grid, group.Settings.Scheme);
    }

    /// <summary>Finds the payoffs' dates on the time grid, and notes the dates on which they need the state.</summary>
    private IndexedPayoff[] Index(IPayoff[] payoffs)
    {
        var indexed = new IndexedPayoff[payoffs.Length];
        foreach (var (i, payoff) in payoffs.Index())
        {
            stateDateIndices.UnionWith(payoff.StateDates.Select(timeGrid.ObservationIndexOf));
            if (payoff.Dates != lastIndexed.Dates)
                lastIndexed = (payoff.Dates, Array.ConvertAll(payoff.Dates, timeGrid.ObservationIndexOf));

            indexed[i] = new IndexedPayoff(payoff, lastIndexed.Indices);
        }

        return indexed;
    }

    /// <summary>Creates a contract's recorder, if it has one, and notes that its dates need the state.</summary>
    private SpreadPathRecorder? RecorderOf(Contract contract, CancellationToken cancellation)
    {
        if (contract is not SpreadPaths spreadPaths)
            return null;

        stateDateIndices.UnionWith(spreadPaths.Dates.Select(timeGrid.ObservationIndexOf));
        return new SpreadPathRecorder(spreadPaths, group.Issuer, timeGrid, cancellation);
    }

    /// <summary>A payoff with the index of each of its dates among the observations.</summary>
    private readonly record struct IndexedPayoff(IPayoff Payoff, int[] DateIndices);

    /// <summary>Values the issuer's trades on one thread.</summary>
    private sealed class Valuer<T> : IBlockValuer
        where T : unmanaged, ILanes<T>
    {
        private readonly IssuerPayoffs payoffs;
        private readonly Row[] scratch;

        /// <summary>The generator of each variant; null for a variant that shares the base variant's paths.</summary>
        private readonly PathGenerator.BlockGenerator<T>?[] generators;

        /// <summary>The current block's paths, by variant and observed date.</summary>
        private readonly Observation[][] observations;

        public Valuer(IssuerPayoffs payoffs, RowPool rows)
        {
            this.payoffs = payoffs;
            scratch = rows.Rent(IPayoff.ScratchRows);
            generators = new PathGenerator.BlockGenerator<T>?[payoffs.pathGenerators.Length];
            observations = new Observation[payoffs.pathGenerators.Length][];

            Observation NewObservation(int dateIndex) =>
                payoffs.group.Issuer.NewObservation(payoffs.stateDateIndices.Contains(dateIndex), rows.Rent);

            var dateIndices = Enumerable.Range(0, payoffs.timeGrid.ObservedIndices.Length);
            foreach (var (variant, pathGenerator) in payoffs.pathGenerators.Index())
            {
                if (pathGenerator is null)
                {
                    observations[variant] = observations[0];
                    continue;
                }

                generators[variant] = new(pathGenerator, payoffs.normals, payoffs.group.IsHalfStep(variant), rows);
                observations[variant] = [.. dateIndices.Select(NewObservation)];
            }
        }

        public void Generate(long block, int variants, CancellationToken cancellation)
        {
            var streams = payoffs.group.Streams with { Block = block };
            for (var variant = 0; variant < variants; variant++)
                generators[variant]?.Generate(streams, observations[variant], cancellation);
        }

        public void Evaluate(int trade, int variant, ReadOnlySpan<Row> claims) =>
            EvaluatePayoffs(payoffs.claims[trade][variant], variant, claims);

        public void EvaluateControls(int trade, int variant, ReadOnlySpan<Row> controls) =>
            EvaluatePayoffs(payoffs.controls[trade], variant, controls);

        public void Record(int trade, long block, Row counted, Sketch sketch) =>
            payoffs.recorders[trade]!.Record<T>(observations[0], block, counted, sketch, scratch);

        /// <summary>Fills consecutive rows with the payoffs' values on a variant's paths.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void EvaluatePayoffs(IndexedPayoff[] indexed, int variant, ReadOnlySpan<Row> rows)
        {
            foreach (var (payoff, dateIndices) in indexed)
            {
                payoff.Evaluate<T>(observations[variant], dateIndices, rows, scratch);
                rows = rows[payoff.Rows..];
            }
        }
    }
}
