namespace CreditCluster.Cluster.Hosting;

/// <summary>A node of the cluster.</summary>
/// <param name="Status">
/// <c>up</c> for a full member; or <c>joining</c>, <c>unreachable</c>, <c>refused</c> or <c>leaving</c>.
/// </param>
/// <param name="Active">Whether the node is the active coordinator.</param>
public sealed record NodeInfo(
    string Address, IReadOnlyList<string> Roles, string Status, int Threads, int VectorBits, bool Active);
