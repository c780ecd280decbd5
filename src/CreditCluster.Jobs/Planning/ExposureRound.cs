using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Exposure;
using CreditCluster.Work;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The netting sets' series in one round of valuation: one for each pass of each set, whose leaves are batches of
/// paths. A job with a target error has further rounds, for the sets whose CVA has not reached it.
/// </summary>
internal sealed class ExposureRound
{
    /// <summary>A prepared set is often larger than the cache, and is then kept only while it is the latest.</summary>
    private const double PreparedBytes = 4 << 20;

    private readonly SimulationCache<ExposureSimulation> cache;
    private readonly SetProgress[] sets;

    /// <summary>The set and the pass of each series.</summary>
    private readonly (SetProgress Progress, SetPass Pass)[] passes;

    private ExposureRound(SetProgress[] sets, SimulationCache<ExposureSimulation> cache)
    {
        this.sets = sets;
        this.cache = cache;
        passes = [.. from progress in sets from pass in progress.Set.Passes select (progress, pass)];
    }

    public IEnumerable<Series> Series =>
        from each in passes
        let leaves = (each.Progress.Remaining + each.Pass.LeafBlocks - 1) / each.Pass.LeafBlocks
        let leafPaths = (double)each.Progress.Remaining * Row.Length / Math.Max(leaves, 1)
        select new Series(leaves, Level: 0, leafPaths * each.Pass.PathCost, each.Pass.HasProfiles ? (int)leafPaths : 0);

    public bool IsEmpty => sets.Length == 0;

    public bool IsDone => Array.TrueForAll(sets, set => set.Remaining == 0);

    /// <summary>For each set, the number of blocks so far and of time steps in a path.</summary>
    public IEnumerable<(long Blocks, long Steps)> Work => sets.Select(each => (each.Done, each.Set.CountSteps()));

    /// <summary>Each set with its final valuation.</summary>
    public IEnumerable<(NettingSet Set, Valuation Valuation)> Values =>
        sets.Select(each => (each.Set.Set, each.Set.Report(each.Statistics)));

    /// <summary>Plans the first round, for the sets whose members were all fitted.</summary>
    public static ExposureRound First(FittedMarket market)
    {
        var sets =
            from set in market.Job.NettingSets
            where market.FailureOf(set) is null
            let simulated = new SimulatedSet(market, set)
            select new SetProgress(simulated, Done: 0, simulated.FirstBlockCount, Statistics: []);
        return new ExposureRound([.. sets], new SimulationCache<ExposureSimulation>());
    }

    /// <summary>Combines the encoded statistics of two consecutive ranges of blocks.</summary>
    public static byte[] Merge(byte[] left, byte[] right)
    {
        var statistics = ExposureStatistics.FromBytes(left);
        statistics.Append(ExposureStatistics.FromBytes(right));
        return statistics.ToBytes();
    }

    /// <summary>Simulates one leaf of one of <see cref="Series"/>.</summary>
    public byte[] Run(int series, long leaf, CancellationToken cancellation)
    {
        var (progress, pass) = passes[series];
        var firstBlock = progress.Done + leaf * pass.LeafBlocks;
        var blocks = Math.Min(pass.LeafBlocks, progress.Goal - firstBlock);
        return cache.Use(
            pass,
            PreparedBytes,
            token => progress.Set.Prepare(pass, token),
            simulation => simulation.Simulate(firstBlock, blocks, Kernels.Widest, cancellation).ToBytes(),
            cancellation);
    }

    /// <summary>Adds the merged value of each series to its set's statistics, and plans the next round.</summary>
    public ExposureRound Finish(IEnumerable<ByteString> outputs)
    {
        var bySet = passes.Zip(outputs).ToLookup(each => each.First.Progress.Set, each => each.Second.ToByteArray());
        SetProgress Advance(SetProgress progress)
        {
            if (progress.Remaining == 0)
                return progress;

            var added = bySet[progress.Set];
            byte[][] statistics = [.. progress.Done == 0 ? added : progress.Statistics.Zip(added, Merge)];
            var nextGoal = progress.Set.NextBlockCount(progress.Goal, statistics[0]);
            return new SetProgress(progress.Set, progress.Goal, nextGoal, statistics);
        }

        return new ExposureRound(Array.ConvertAll(sets, Advance), cache);
    }

    /// <summary>How far one set has come.</summary>
    /// <param name="Done">The number of blocks that earlier rounds simulated.</param>
    /// <param name="Goal">The number of blocks that will be done after this round.</param>
    /// <param name="Statistics">For each pass, the encoded statistics of the blocks that are done.</param>
    private sealed record SetProgress(SimulatedSet Set, long Done, long Goal, byte[][] Statistics)
    {
        public long Remaining => Goal - Done;
    }
}
