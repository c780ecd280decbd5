using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.Statistics;

namespace CreditCluster.Pricing.Simulation;

/// <summary>The Monte Carlo engine for a <see cref="SimulationGroup"/>, or for a subgroup of its trades.</summary>
internal sealed class MonteCarlo : ISimulation
{
    /// <summary>The most blocks from which a basket's par coupon is estimated, for sums of trades.</summary>
    private const int PilotBlocks = 8;

    private readonly PreparedTrades trades;

    /// <summary>The sums of trades that are taken on each path; null if there are none.</summary>
    private readonly SumLayout? sums;

    /// <summary>Prepares a simulation of some of the group's trades.</summary>
    /// <param name="trades">In the order in which they are to be valued on each block.</param>
    public MonteCarlo(SimulationGroup group, int[] trades, CancellationToken cancellation) =>
        this.trades = new PreparedTrades(group, trades, cancellation);

    /// <summary>Prepares a simulation of all the group's trades that also sums sets of them on each path.</summary>
    public MonteCarlo(TradeSets sets, CancellationToken cancellation)
        : this(sets.Group, sets.Order, cancellation)
    {
        // The pilot affects only the sums' errors and no value, so it may use paths that the simulation uses too.
        var pilot = sets.Group.FixesTermsFromSample
            ? Simulate(0, Math.Min(sets.Group.Settings.Blocks, PilotBlocks), Kernels.Widest, cancellation)
            : null;
        double[] MeansOf(int momentGroup) =>
            pilot?.Moments.MeansOf(momentGroup) ?? [.. Enumerable.Repeat(1.0, trades.MomentGroupSizes[momentGroup])];

        LinearAmount[] AmountsOf(int trade) =>
            sets.Group.Results.LinearAmounts(trade, MeansOf, pilot ?? SampleStatistics.Empty);

        sums = new SumLayout(sets, AmountsOf, cancellation);
    }

    public SampleStatistics Simulate(
        long firstBlock, long blocks, LaneWidth width, CancellationToken cancellation = default) =>
        new Batch(trades, sums, firstBlock, blocks, cancellation).Run(width);

    /// <summary>The simulation of consecutive blocks, as a kernel that runs at any vector width.</summary>
    private sealed class Batch(
        PreparedTrades trades, SumLayout? layout, long firstBlock, long blocks, CancellationToken cancellation)
        : IKernel<SampleStatistics>
    {
        public SampleStatistics Run<T>()
            where T : unmanaged, ILanes<T>
        {
            using var rows = new RowPool();
            var simulator = new BlockSimulator<T>(trades, rows);
            var sums = layout is null ? null : new PathSums<T>(layout, rows);
            int[] sizes = [.. trades.MomentGroupSizes, .. Enumerable.Repeat(1, layout?.Count ?? 0)];
            var moments = new MomentStack(() => trades.Group.NewMoments(sizes), blocks);
            List<Moments>? prefixes = firstBlock == 0 ? [] : null;

            // The loop allocates nothing but the few prefixes.
            for (var block = firstBlock; block < firstBlock + blocks; block++)
            {
                if (long.IsPow2(block))
                    prefixes?.Add(moments.Bottom.FirstGroup());

                simulator.Simulate(block, moments.Next, sums, cancellation);
                simulator.RecordSketches(block, cancellation);
                sums?.Observe(moments.Next, trades.MomentGroupSizes.Length, trades.Group.Settings.SamplesIn(block));
                moments.Push();
            }

            return new SampleStatistics(moments.Total(), simulator.Sketches, prefixes)
            {
                ControlObstacles = trades.ControlObstacles,
            };
        }
    }
}
