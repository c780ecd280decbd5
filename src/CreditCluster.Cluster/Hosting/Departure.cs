namespace CreditCluster.Cluster.Hosting;

/// <summary>Why a node's actor system can no longer take part in the cluster.</summary>
/// <param name="IsRefusal">
/// True if the coordinator refused the node, so that a new actor system would be refused too.
/// </param>
/// <param name="WasCutOff">True if the node could not reach the others, which should therefore lead.</param>
internal sealed record Departure(string Reason, bool IsRefusal = false, bool WasCutOff = false);
