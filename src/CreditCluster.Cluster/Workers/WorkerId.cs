using Akka.Actor;

namespace CreditCluster.Cluster.Workers;

/// <summary>A worker's name, which is also its shard's: one compute thread of one incarnation of one node.</summary>
internal static class WorkerId
{
    private const char Separator = '#';

    public static string Of(string address, int incarnation, int thread) => $"{address}{Separator}{incarnation}{Separator}{thread}";

    public static Address HomeOf(string worker) => Address.Parse(worker[..worker.IndexOf(Separator, StringComparison.Ordinal)]);

    /// <summary>How results and logs name a node.</summary>
    public static string NameOf(Address node) => node.Port > 0 ? $"{node.Host}:{node.Port}" : node.Host ?? node.System;
}
