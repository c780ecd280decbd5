using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Configuration;

namespace CreditCluster.Cluster.Hosting;

/// <summary>Akka's settings, and the names by which nodes find each other's actors.</summary>
internal static class NodeConfig
{
    public const string SystemName = "creditcluster";
    public const string CoordinatorRole = "coordinator";
    public const string WorkerRole = "worker";
    public const string ReceptionName = "reception";
    public const string CandidateName = "candidate";

    public static Config Common => Resource("node.conf").WithFallback(ClusterSharding.DefaultConfig());

    public static Config Local => Resource("local.conf").WithFallback(Common);

    public static Config For(NodeOptions options)
    {
        string?[] roles = [options.Store is null ? null : CoordinatorRole, options.Threads > 0 ? WorkerRole : null];
        var own = ConfigurationFactory.ParseString($$"""
            akka.cluster.roles = [{{string.Join(", ", roles.OfType<string>())}}]
            akka.remote.dot-netty.tcp {
              hostname = "{{options.BindHost ?? options.Host}}"
              public-hostname = "{{options.Host}}"
              port = {{options.Port}}
              enable-ssl = {{(options.Certificates is null ? "off" : "on")}}
            }
            """);
        return own.WithFallback(Resource("network.conf")).WithFallback(options.Store?.Config ?? Config.Empty).WithFallback(Common);
    }

    public static ActorSelection ReceptionAt(IActorContext from, Address node) => At(from, node, ReceptionName);

    public static ActorSelection CandidateAt(IActorContext from, Address node) => At(from, node, CandidateName);

    public static Config Resource(string name) => ConfigurationFactory.FromResource(name, typeof(NodeConfig).Assembly);

    private static ActorSelection At(IActorContext from, Address node, string name) =>
        from.ActorSelection(new RootActorPath(node) / "user" / name);
}
