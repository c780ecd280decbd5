using System.Net;
using CreditCluster.Cluster.Storage;

namespace CreditCluster.Cluster.Hosting;

/// <param name="Host">The name or address by which the other nodes reach this one.</param>
/// <param name="Port">0 for any free one.</param>
/// <param name="Threads">Compute threads; 0 for a node that is no worker.</param>
/// <param name="Store">Null for a node that is no coordinator.</param>
public sealed record NodeOptions(string Host, int Port, IReadOnlyList<DnsEndPoint> Join, int Threads, StoreLocation? Store)
{
    /// <summary>The address to listen on, where that is not <see cref="Host"/>.</summary>
    public string? BindHost { get; init; }

    /// <summary>Null for plain text between nodes.</summary>
    public NodeCertificates? Certificates { get; init; }

    public QueuePolicy Queue { get; init; } = new(int.MaxValue, long.MaxValue, Retention: null);
}
