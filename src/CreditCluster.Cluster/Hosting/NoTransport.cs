using Akka.Actor;
using Akka.Configuration;
using Akka.Remote.Transport;

namespace CreditCluster.Cluster.Hosting;

/// <summary>Gives a node the address that Akka.Cluster needs, and no socket: nothing can reach it, and no port can be in use.</summary>
internal sealed class NoTransport : Transport
{
    public NoTransport(ActorSystem system, Config config)
    {
        System = system;
        Config = config;
        SchemeIdentifier = "none";
    }

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen() =>
        Task.FromResult((new Address(SchemeIdentifier, System.Name, "local", 0), new TaskCompletionSource<IAssociationEventListener>()));

    public override bool IsResponsibleFor(Address remote) => true;

    public override Task<AssociationHandle> Associate(Address remoteAddress) =>
        Task.FromException<AssociationHandle>(new InvalidAssociationException("This node is a cluster of its own."));

    public override Task<bool> Shutdown() => Task.FromResult(true);
}
