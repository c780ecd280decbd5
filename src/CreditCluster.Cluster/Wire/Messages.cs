namespace CreditCluster.Cluster.Wire;

/// <summary>A message that sharding routes to a worker.</summary>
internal interface IForWorker
{
    string Worker { get; }
}

internal sealed partial class Call : IForWorker;

internal sealed partial class Assign : IForWorker;

internal sealed partial class Drop : IForWorker;
