using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.Singleton;
using CreditCluster.Cluster.Hosting;

namespace CreditCluster.Cluster.Tests;

/// <summary>States in which every node looks sound and no work is done.</summary>
public sealed class RecoveryTests
{
    private const string Singleton = "/system/sharding/workersCoordinator";

    private readonly int first = FreePort.Next();
    private readonly int second = FreePort.Next();

    [Fact]
    public async Task A_node_of_another_cluster_is_not_handed_the_coordinator_of_sharding()
    {
        await using var nodes = new NodesInProcess();
        var coordinator = nodes.Coordinator(first);
        var outsider = nodes.Worker(second, FreePort.Next());
        await nodes.EventuallyAsync(async () => await coordinator.IsReadyAsync() && outsider.System is not null);
        var region = ClusterSharding.Get(coordinator.System).ShardRegion("workers");
        await Eventually.HoldsAsync(async () => (await region.Ask<CurrentRegions>(GetCurrentRegions.Instance)).Regions.Count > 0);
        var singleton = outsider.System.ActorSelection($"akka.tcp://creditcluster@127.0.0.1:{first}{Singleton}");
        using var inbox = Inbox.Create(outsider.System);

        // This is what a worker of the old cluster sends when it has become the oldest. Akka would answer it before the second message.
        singleton.Tell(HandOverToMe(), inbox.Receiver);
        singleton.Tell(new Identify(1), inbox.Receiver);
        var answer = await inbox.ReceiveAsync(Eventually.Patience);

        Assert.NotNull(Assert.IsType<ActorIdentity>(answer).Subject);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Workers_that_are_offered_but_do_not_answer_are_reported_and_the_node_at_fault_joins_afresh(bool isOldestAtFault)
    {
        await using var nodes = new NodesInProcess();
        ClusterNode coordinator;
        if (isOldestAtFault)
        {
            coordinator = nodes.Coordinator(first);
            await StopAsync(coordinator, Singleton);

            // The job must be there before the worker, whose silence is reported only until a node is downed for it.
            await nodes.SubmitAsync(coordinator, "5;9");
            nodes.Worker(second, first);
        }
        else
        {
            await StopAsync(nodes.Worker(second, first), "/system/sharding/workers");
            coordinator = nodes.Coordinator(first);
            await nodes.SubmitAsync(coordinator, "5;9");
        }

        var reason = $"waiting for workers: 127.0.0.1:{second} is connected but does not answer";
        await nodes.EventuallyAsync(async () => (await coordinator.Jobs.FindAsync("job")).Job.Reason == reason);
        await nodes.AwaitResultAsync(coordinator, "5;9");
        Assert.Contains($"Node 127.0.0.1:{second} offers its threads, but its workers do not answer", nodes.Text);
        Assert.Contains($"Node 127.0.0.1:{(isOldestAtFault ? first : second)} must join afresh", nodes.Text);
    }

    private static async Task StopAsync(ClusterNode node, string path)
    {
        var actor = await node.System.ActorSelection(path).ResolveOne(Eventually.Patience);
        await actor.GracefulStop(Eventually.Patience);
    }

    private static object HandOverToMe() => Activator.CreateInstance(
        typeof(ClusterSingletonManager).Assembly.GetType("Akka.Cluster.Tools.Singleton.HandOverToMe"), nonPublic: true);
}
