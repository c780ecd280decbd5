using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Exposure;

/// <summary>The Monte Carlo engine for a netting set. Making it prepares what its blocks share.</summary>
public sealed class ExposureSimulation(ExposureSetup setup, CancellationToken cancellation = default)
{
    private readonly PreparedSet set = new(setup, cancellation);

    /// <summary>
    /// Simulates consecutive blocks of paths. The last bits depend on how a run is cut into such calls, so a plan must
    /// always cut it alike.
    /// </summary>
    public ExposureStatistics Simulate(
        long firstBlock, long blocks, LaneWidth width, CancellationToken cancellation = default) =>
        new Batch(setup, set, firstBlock, blocks, cancellation).Run(width);

    /// <summary>The simulation of consecutive blocks, as a kernel that runs at any vector width.</summary>
    private sealed class Batch(
        ExposureSetup setup, PreparedSet set, long firstBlock, long blocks, CancellationToken cancellation)
        : IKernel<ExposureStatistics>
    {
        public ExposureStatistics Run<T>()
            where T : unmanaged, ILanes<T>
        {
            using var rows = new RowPool();
            var statistics = new ExposureStatistics(setup);
            var simulator = new SetSimulator<T>(set, statistics, rows);
            for (var block = firstBlock; block < firstBlock + blocks; block++)
                simulator.Simulate(block, cancellation);

            return statistics;
        }
    }
}
