namespace CreditCluster.Pricing.Simulation;

/// <summary>
/// A part of a simulation group's work that a thread can prepare and simulate alone. A group's subgroups see the same
/// time grid and random numbers, and <see cref="SampleStatistics.Join"/> joins their statistics.
/// </summary>
/// <param name="Prepare">Precomputes what the subgroup's blocks share.</param>
/// <param name="PathCost">The approximate cost of one path, in time steps.</param>
/// <param name="Bytes">The approximate size of the prepared simulation.</param>
public sealed record Subgroup(Func<CancellationToken, ISimulation> Prepare, double PathCost, double Bytes)
{
    /// <summary>Whether the subgroup's sample statistics are so large that few should be sent between nodes.</summary>
    public bool HasLargeStatistics { get; init; }

    /// <summary>The number of blocks to simulate at once; null if time alone decides it.</summary>
    public int? BatchBlocks { get; init; }
}
