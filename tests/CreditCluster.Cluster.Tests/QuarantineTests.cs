using Akka.Actor;
using Akka.Remote;
using CreditCluster.Cluster.Hosting;

namespace CreditCluster.Cluster.Tests;

public sealed class QuarantineTests
{
    [Fact]
    public async Task A_worker_that_is_quarantined_before_it_has_joined_starts_again()
    {
        // The seed is itself a worker that cannot join, so it admits nobody.
        var (seedPort, unreachable) = (FreePort.Next(), FreePort.Next());
        await using var nodes = new NodesInProcess();
        var seed = await SystemOfAsync(nodes.Worker(seedPort, unreachable));
        var worker = nodes.Worker(FreePort.Next(), seedPort);
        var first = await SystemOfAsync(worker);
        var (address, uid) = (Akka.Cluster.Cluster.Get(first).SelfAddress, AddressUidExtension.Uid(first));

        ((IRemoteActorRefProvider)seed.Provider).Quarantine(address, uid);

        await Eventually.HoldsAsync(() => worker.System is { } system && system != first, "the worker has a new actor system");
        Assert.Contains($"127.0.0.1:{seedPort} has quarantined it", nodes.Text);
    }

    private static async Task<ExtendedActorSystem> SystemOfAsync(ClusterNode node)
    {
        await Eventually.HoldsAsync(() => node.System is not null, "the node has started");
        return (ExtendedActorSystem)node.System;
    }
}
