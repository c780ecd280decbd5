using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Results;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Simulation;
using CreditCluster.Work;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// One round of valuation. Its first series are the analytic and PDE trades, and each later series is a range of blocks
/// of paths for one subgroup of a simulation group. The netting sets' series come last. A job with a target error has
/// further rounds, for the groups and sets that have not reached the target.
/// </summary>
internal sealed class ValuationStage
{
    private const int FirstSimulatedSeries = TradesByMethod.UnsimulatedSeries;

    /// <summary>In path steps. A unit should take long enough to hide the cost of its messages.</summary>
    private const double MinUnitCost = 1 << 21;

    /// <summary>In path steps. A unit should be short enough for work to be shared out and cancelled.</summary>
    private const double MaxUnitCost = 1 << 25;

    /// <summary>The number of units to aim for, within the limits on a unit's cost.</summary>
    private const int TargetUnits = 64;

    /// <summary>How many times longer the units are for a subgroup whose sample statistics are large.</summary>
    private const int LargeOutputFactor = 8;

    /// <summary>The result has a convergence table for the first trade of this many simulation groups.</summary>
    private const int ConvergenceTables = 2;

    private readonly TradesByMethod trades;
    private readonly long? batchPaths;

    /// <summary>The first round's output, which has the analytic and PDE values; null during the first round.</summary>
    private readonly IReadOnlyList<ByteString>? firstOutput;

    private readonly GroupProgress[] groups;

    /// <summary>The subgroup of each simulated series, with the index of its group.</summary>
    private readonly (int Group, Subgroup Subgroup)[] subgroups;

    /// <summary>Plans the first round.</summary>
    /// <param name="doneBefore">The fraction of the job that is complete when this stage starts.</param>
    public ValuationStage(TradesByMethod trades, long? batchPaths, double doneBefore)
        : this(
            trades,
            batchPaths,
            doneBefore,
            firstOutput: null,
            InitialProgress(trades),
            ExposureRound.First(trades.Market))
    {
    }

    private ValuationStage(
        TradesByMethod trades,
        long? batchPaths,
        double doneBefore,
        IReadOnlyList<ByteString>? firstOutput,
        GroupProgress[] groups,
        ExposureRound exposure)
    {
        Exposure = exposure;
        this.trades = trades;
        this.batchPaths = batchPaths;
        this.firstOutput = firstOutput;
        this.groups = groups;

        subgroups =
            [.. trades.Simulated.SelectMany((each, group) => each.Subgroups.Select(subgroup => (group, subgroup)))];
        var totalCost = subgroups.Sum(each => groups[each.Group].Remaining * Row.Length * each.Subgroup.PathCost);
        var unitCost = Math.Clamp(totalCost / TargetUnits, MinUnitCost, MaxUnitCost);
        Series SeriesOf(int group, Subgroup subgroup)
        {
            var blockCost = Row.Length * subgroup.PathCost;
            var factor = subgroup.HasLargeStatistics ? LargeOutputFactor : 1;
            var unitBlocks = subgroup.BatchBlocks ?? batchPaths / Row.Length ?? (long)(unitCost / blockCost * factor);
            var level = (int)long.Log2(Math.Max(unitBlocks, 1));

            // A group's subgroups simulate the same paths, which count once.
            var paths = ReferenceEquals(subgroup, trades.Simulated[group].Subgroups[0]) ? Row.Length : 0;
            return new Series(groups[group].Remaining, level, blockCost, paths);
        }

        // With a target error, the first round mostly finds out how long the second must be, and the second is usually
        // the last.
        var isFirstRound = firstOutput is null;
        var shareOfRemainingWork = 1.0;
        if (trades.Settings.TargetStdError is not null && IsSimulated)
            shareOfRemainingWork = isFirstRound ? 0.1 : 0.8;

        var unsimulated = trades.Unsimulated
            .Select(each => isFirstRound ? each.Series : new Series(Leaves: 0, Level: 0));
        var doneAfter = double.Lerp(doneBefore, 1, shareOfRemainingWork);
        var simulated = subgroups.Select(each => SeriesOf(each.Group, each.Subgroup));
        Stage = new Stage([.. unsimulated, .. simulated, .. exposure.Series], doneAfter);
    }

    public Stage Stage { get; }

    /// <summary>Whether the previous round was the last, so that this object only holds the final values.</summary>
    public bool IsDone =>
        firstOutput is not null && Exposure.IsDone && Array.TrueForAll(groups, group => group.Remaining == 0);

    public ExposureRound Exposure { get; }

    public FittedMarket Market => trades.Market;

    public RegressionOutput Regressions => trades.Regressions;

    private bool IsSimulated => groups.Length > 0 || !Exposure.IsEmpty;

    private int FirstExposureSeries => FirstSimulatedSeries + subgroups.Length;

    private Dictionary<(int[], bool, int?), int> GroupPositions =>
        field ??= trades.Simulated.Index().ToDictionary(group => group.Item.Key, group => group.Index);

    /// <summary>The number of blocks that the rounds so far have simulated for a group of the same trades.</summary>
    public long BlockCountOf(SimulatedTrades group) => groups[GroupPositions[group.Key]].Done;

    /// <summary>What the rounds so far have cost for the groups of some simulated trades, in path steps.</summary>
    public double SimulationCostOf(Trade[] simulated) => simulated
        .Select(trade => GroupPositions[trade.GroupKey])
        .Distinct()
        .Sum(group => groups[group].Done * Row.Length * trades.Simulated[group].Subgroups.Sum(each => each.PathCost));

    /// <summary>Values the unit's analytic or PDE trades, or simulates its blocks of paths.</summary>
    public byte[] Run(Unit unit, CancellationToken cancellation)
    {
        if (unit.Series < FirstSimulatedSeries)
            return trades.Unsimulated[unit.Series].Run(unit, cancellation);

        if (unit.Series >= FirstExposureSeries)
            return Exposure.Run(unit.Series - FirstExposureSeries, unit.First, cancellation);

        var (group, subgroup) = subgroups[unit.Series - FirstSimulatedSeries];
        var blocks = Stage.Series[unit.Series].LeavesUnder(unit.First, unit.Level);
        return trades.Simulate(subgroup, groups[group].Done + unit.First, blocks, cancellation);
    }

    /// <summary>Combines the values of two consecutive ranges of a series' leaves.</summary>
    public byte[] Merge(int series, byte[] left, byte[] right)
    {
        if (series < FirstSimulatedSeries)
            return [.. left, .. right];

        return series < FirstExposureSeries ? SimulatedTrades.Merge(left, right) : ExposureRound.Merge(left, right);
    }

    /// <summary>Adds this round's output to each group's statistics, and plans the next round.</summary>
    public ValuationStage Finish(Blob output)
    {
        var series = StageOutput.Unpack(output);
        var outputs = subgroups.Zip(series.Skip(FirstSimulatedSeries))
            .ToLookup(pair => pair.First.Group, pair => pair.Second);
        GroupProgress Advance(GroupProgress group, int i)
        {
            if (group.Remaining == 0)
                return group;

            var added = SimulatedTrades.Join([.. outputs[i]]);
            var statistics = group.Done == 0 ? added : SimulatedTrades.Merge(group.Statistics, added);
            var nextGoal =
                SimulationRounds.NextBlockCount(trades.Settings, group.Goal, trades.Simulated[i].Values(statistics));
            return new GroupProgress(group.Goal, nextGoal, statistics);
        }

        GroupProgress[] advanced = [.. groups.Select(Advance)];
        var exposure = Exposure.Finish(series.Skip(FirstExposureSeries));
        return new ValuationStage(trades, batchPaths, Stage.DoneAfter, firstOutput ?? series, advanced, exposure);
    }

    /// <summary>By trade id, the valuation of every trade whose issuers and short rate were fitted.</summary>
    public Dictionary<string, ValuedTrade> Values()
    {
        IEnumerable<(Trade Trade, ValuedTrade Value)> valued = trades.Unsimulated
            .SelectMany((each, i) => each.Report(firstOutput![i]))
            .Concat(trades.Simulated.SelectMany((each, i) => each.Report(groups[i].Statistics)));
        return valued.ToDictionary(pair => pair.Trade.Id, pair => pair.Value);
    }

    /// <summary>The standard errors of every simulation group's parts of the job's totals.</summary>
    /// <param name="valued">What <see cref="Values"/> gave.</param>
    public IEnumerable<PartialError> TotalErrors(Dictionary<string, ValuedTrade> valued) =>
        trades.Simulated.SelectMany((each, i) => each.TotalErrors(groups[i].Statistics, valued));

    /// <summary>The timings, path counts and convergence tables for the result's <c>run</c> section.</summary>
    /// <param name="seconds">The time that all rounds of valuation took.</param>
    public RunFacts DescribeRun(RunReport report, double seconds)
    {
        long PathsIn(long blocks) => Math.Min(blocks * Row.Length, trades.Settings.Paths);
        List<(long Blocks, long Steps)> work =
            [.. groups.Zip(trades.Simulated, (group, each) => (group.Done, each.Group.Steps)), .. Exposure.Work];
        var maxPaths = work.Select(each => PathsIn(each.Blocks)).DefaultIfEmpty().Max();
        var steps = work.Sum(each => (decimal)PathsIn(each.Blocks) * each.Steps);
        var simulationSeconds = IsSimulated ? seconds : 0;
        var convergence = trades.Simulated.Zip(groups, (simulated, group) => simulated.Convergence(group.Statistics));
        return new RunFacts(report.Seconds, simulationSeconds, maxPaths, steps, report.VectorBits, report.UnitsByNode)
        {
            Convergence = [.. convergence.Take(ConvergenceTables)],
            Release = Release.Name,
        };
    }

    private static GroupProgress[] InitialProgress(TradesByMethod trades) =>
        [.. trades.Simulated.Select(
            _ => new GroupProgress(Done: 0, SimulationRounds.FirstBlockCount(trades.Settings), Statistics: []))];

    /// <summary>How far one simulation group has come.</summary>
    /// <param name="Done">The number of blocks that earlier rounds simulated.</param>
    /// <param name="Goal">The number of blocks that will be done after this round.</param>
    /// <param name="Statistics">The encoded sample statistics of the blocks that are done.</param>
    private sealed record GroupProgress(long Done, long Goal, byte[] Statistics)
    {
        public long Remaining => Goal - Done;
    }
}
