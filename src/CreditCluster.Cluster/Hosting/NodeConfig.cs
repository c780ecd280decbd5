using Akka.Cluster.Sharding;
using Akka.Configuration;

namespace CreditCluster.Cluster.Hosting;

/// <summary>Akka's settings, and the names by which nodes find each other's actors.</summary>
internal static class NodeConfig
{
    public const string SystemName = "creditcluster";
    public const string CoordinatorName = "coordinator";
    public const string CoordinatorRole = "coordinator";

    public static Config Common => Resource("node.conf").WithFallback(ClusterSharding.DefaultConfig());

    public static Config Local => Resource("local.conf").WithFallback(Common);

    private static Config Resource(string name) => ConfigurationFactory.FromResource(name, typeof(NodeConfig).Assembly);
}
