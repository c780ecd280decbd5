using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Cluster.Sharding;
using Akka.Configuration;
using Akka.Event;
using Akka.Remote.Transport.DotNetty;
using Microsoft.Extensions.Logging;

namespace CreditCluster.Cluster.Hosting;

/// <summary>Akka's settings for each kind of node.</summary>
internal static class NodeConfig
{
    public static Config Common => Resource("node.conf").WithFallback(ClusterSharding.DefaultConfig());

    public static Config Local => Resource("local.conf").WithFallback(Common);

    /// <summary>The settings of a networked node, with its log, its store and its TLS.</summary>
    public static ActorSystemSetup SetupFor(NodeOptions options, ILoggerFactory loggers)
    {
        var setup = BootstrapSetup.Create().WithConfig(ConfigFor(options)).And(new LoggingSetup(loggers));
        if (options.Store is { } store)
            setup = setup.And(store.CreateSetup());

        if (options.Certificates is { } certificates)
            setup = setup.And(MutualTls(certificates));

        return setup;
    }

    private static Config ConfigFor(NodeOptions options)
    {
        List<string> roles = [];
        if (options.Store is not null)
            roles.Add(ActorPaths.CoordinatorRole);

        if (options.Threads > 0)
            roles.Add(ActorPaths.WorkerRole);

        var own = ConfigurationFactory.ParseString($$"""
            akka.cluster.roles = [{{string.Join(", ", roles)}}]
            akka.remote.dot-netty.tcp {
              hostname = "{{options.BindHost ?? options.Host}}"
              public-hostname = "{{options.Host}}"
              port = {{options.Port}}
              enable-ssl = {{(options.Certificates is null ? "off" : "on")}}
            }
            """);
        return own
            .WithFallback(Resource("network.conf"))
            .WithFallback(options.Store?.Config ?? Config.Empty)
            .WithFallback(Common);
    }

    private static DotNettySslSetup MutualTls(NodeCertificates certificates) => new(
        certificates.Own,
        suppressValidation: false,
        requireMutualAuthentication: true,
        (certificate, _, peer, _, log) =>
        {
            if (certificates.ReasonToDistrust(certificate) is not { } objection)
                return true;

            log.Warning("The certificate of {Peer} is not from this cluster's authority: {Objection}", peer, objection);
            return false;
        });

    private static Config Resource(string name) => ConfigurationFactory.FromResource(name, typeof(NodeConfig).Assembly);
}
