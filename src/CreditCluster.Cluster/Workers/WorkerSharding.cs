using System.Collections.Immutable;
using Akka.Actor;
using Akka.Cluster.Sharding;
using CreditCluster.Cluster.Wire;
using CreditCluster.Jobs.Work;
using Shards = System.Collections.Immutable.IImmutableDictionary<Akka.Actor.IActorRef, System.Collections.Immutable.IImmutableList<string>>;

namespace CreditCluster.Cluster.Workers;

/// <summary>
/// Gives each compute thread a shard, placed on the node that offered it. So shards are in proportion to threads, and a new
/// node has its own at once, with no hand-off from the others.
/// </summary>
internal static class WorkerSharding
{
    private const string TypeName = "workers";

    /// <returns>The region, through which any node reaches any worker.</returns>
    public static IActorRef Start(ActorSystem system, IWorkload workload, Timing timing)
    {
        var inputs = system.ActorOf(Props.Create<InputCache>(timing), "inputs");
        return ClusterSharding.Get(system).Start(
            TypeName,
            id => Worker.Props(id, workload, inputs),
            ClusterShardingSettings.Create(system),
            new Routing(),
            new HomeAllocation(Akka.Cluster.Cluster.Get(system)),
            PoisonPill.Instance);
    }

    private sealed class Routing : IMessageExtractor
    {
        public string? EntityId(object message) => (message as IForWorker)?.Worker;

        public object EntityMessage(object message) => message;

        public string? ShardId(object message) => EntityId(message);

        public string ShardId(string entityId, object? messageHint = null) => entityId;
    }

    private sealed class HomeAllocation(Akka.Cluster.Cluster cluster) : IShardAllocationStrategy
    {
        public Task<IActorRef> AllocateShard(IActorRef requester, string shardId, Shards currentShardAllocations)
        {
            var home = WorkerId.HomeOf(shardId);
            if (currentShardAllocations.Keys.FirstOrDefault(region => AddressOf(region) == home) is { } region)
                return Task.FromResult(region);

            // A member's region will register soon, and a failed allocation is asked for again. Messages for a node that has
            // gone would be buffered for ever, so its shard is put anywhere to drain them, until the next rebalance stops it.
            return cluster.State.Members.Any(member => member.Address == home)
                ? Task.FromException<IActorRef>(new InvalidOperationException($"{home} has no region yet."))
                : Task.FromResult(currentShardAllocations.Keys.First());
        }

        public Task<IImmutableSet<string>> Rebalance(Shards currentShardAllocations, IImmutableSet<string> rebalanceInProgress)
        {
            var strays = currentShardAllocations.SelectMany(pair => pair.Value.Where(id => WorkerId.HomeOf(id) != AddressOf(pair.Key)));
            return Task.FromResult<IImmutableSet<string>>(strays.Except(rebalanceInProgress).ToImmutableHashSet());
        }

        private Address AddressOf(IActorRef region) => region.Path.Address.HasLocalScope ? cluster.SelfAddress : region.Path.Address;
    }
}
