namespace CreditCluster.Cluster.Coordination;

/// <summary>
/// What the active coordinator has to do and has done, for metrics. The counts start again when another coordinator
/// takes over.
/// </summary>
/// <param name="Retries">The number of units that were assigned again, by cause.</param>
/// <param name="Nodes">The throughput of each node, by its name.</param>
public sealed record CoordinatorLoad(
    bool IsActive,
    int Queued,
    int Running,
    int Workers,
    int UnitsInFlight,
    IReadOnlyDictionary<RetryCause, long> Retries,
    IReadOnlyDictionary<string, Throughput> Nodes)
{
    /// <summary>The number of times that a worker node fell silent without having said that it was stopping.</summary>
    public long LostWorkers { get; init; }

    /// <summary>The load of any node but the active coordinator.</summary>
    internal static readonly CoordinatorLoad None =
        new(false, 0, 0, 0, 0, new Dictionary<RetryCause, long>(), new Dictionary<string, Throughput>());
}

/// <summary>Why a unit was assigned again.</summary>
public enum RetryCause
{
    /// <summary>The unit's worker fell silent or left.</summary>
    Lost,

    /// <summary>The unit threw an exception.</summary>
    Failed,

    /// <summary>The unit was slow, so another node was given it as well.</summary>
    Straggler,
}

/// <summary>The units and Monte Carlo paths that one node has computed, and its recent rate.</summary>
public readonly record struct Throughput(long Units, long Paths, double PathsPerSecond);

/// <summary>Asks for the coordinator's <see cref="CoordinatorLoad"/>.</summary>
internal sealed record GetCoordinatorLoad;
