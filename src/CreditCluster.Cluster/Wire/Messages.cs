using CreditCluster.Work;

namespace CreditCluster.Cluster.Wire;

/// <summary>All that a run of units is computed from.</summary>
/// <param name="Stage">The job, then each finished stage's output.</param>
/// <param name="Units">Each unit's own input, or null.</param>
internal sealed record RunInputs(Blob[] Stage, Blob?[] Units);

/// <summary>A message that sharding routes to a worker.</summary>
internal interface IForWorker
{
    string Worker { get; }
}

internal sealed partial class Call : IForWorker;

internal sealed partial class Assign : IForWorker
{
    /// <summary>
    /// For a worker in the coordinator's own process: the inputs themselves, in place of their hashes. They are then
    /// neither packed, hashed nor copied, and the worker shares the plan that was made from them.
    /// </summary>
    public RunInputs? LocalInputs { get; init; }
}

internal sealed partial class Drop : IForWorker;
