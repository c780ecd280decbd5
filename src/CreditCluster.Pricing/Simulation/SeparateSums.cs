using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.Statistics;

namespace CreditCluster.Pricing.Simulation;

/// <summary>
/// Takes the sums on each path of trades whose payoffs are too many to hold at once. Each batch of blocks prepares one
/// run of trades after another, and adds it to every block's sums. The statistics hold those sums alone.
/// </summary>
/// <remarks>
/// The last bits of a sum depend on the order of its terms, so the runs cannot be added on different threads.
/// </remarks>
internal sealed class SeparateSums : ISimulation
{
    private readonly SimulationGroup group;
    private readonly int[][] runs;
    private readonly SumLayout layout;

    /// <summary>Lays out the sums.</summary>
    /// <param name="runs">The summed trades in the order in which they are added, in runs that fit in memory.</param>
    public SeparateSums(TradeSets sets, int[][] runs, CancellationToken cancellation)
    {
        group = sets.Group;
        this.runs = runs;
        LinearAmount[] AmountsOf(int trade)
        {
            var first = group.FirstMomentGroupOf(trade);
            var claims = group.ClaimCountOf(trade);
            double[] Ones(int momentGroup) => [.. Enumerable.Repeat(1.0, momentGroup == first ? claims : 2 * claims)];

            return group.Results.LinearAmounts(trade, Ones, SampleStatistics.Empty);
        }

        layout = new SumLayout(sets, AmountsOf, cancellation);
    }

    public SampleStatistics Simulate(
        long firstBlock, long blocks, LaneWidth width, CancellationToken cancellation = default) =>
        new Batch(this, firstBlock, blocks, cancellation).Run(width);

    /// <summary>The simulation of consecutive blocks, as a kernel that runs at any vector width.</summary>
    private sealed class Batch(SeparateSums simulation, long firstBlock, long blocks, CancellationToken cancellation)
        : IKernel<SampleStatistics>
    {
        public SampleStatistics Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var group = simulation.group;
            using var sumRows = new RowPool();
            PathSums<T>[] sums =
                [.. Enumerable.Range(0, (int)blocks).Select(_ => new PathSums<T>(simulation.layout, sumRows))];
            foreach (var run in simulation.runs)
            {
                var trades = new PreparedTrades(group, run, cancellation);
                using var rows = new RowPool();
                var simulator = new BlockSimulator<T>(trades, rows);
                foreach (var (offset, blockSums) in sums.Index())
                    simulator.Simulate(firstBlock + offset, moments: null, blockSums, cancellation);
            }

            var sizes = Enumerable.Repeat(1, simulation.layout.Count);
            var moments = new MomentStack(() => group.NewMoments(sizes), blocks);
            foreach (var (offset, blockSums) in sums.Index())
            {
                blockSums.Observe(moments.Next, firstMomentGroup: 0, group.Settings.SamplesIn(firstBlock + offset));
                moments.Push();
            }

            return new SampleStatistics(moments.Total(), sketches: [], prefixes: null);
        }
    }
}
