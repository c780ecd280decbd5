using Akka.Actor;
using Akka.Cluster;
using CreditCluster.Cluster.Hosting;
using CreditCluster.Cluster.Wire;

namespace CreditCluster.Cluster.Workers;

/// <summary>Keeps offering this node's threads to every node that may be coordinating, so it need not know which one is.</summary>
internal sealed class WorkerAgent : ReceiveActor, IWithTimers
{
    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly Timing timing;

    public WorkerAgent(int threads, int vectorBits, Timing timing)
    {
        this.timing = timing;
        var offer = new Offer
        {
            Address = cluster.SelfAddress.ToString(),
            Incarnation = cluster.SelfUniqueAddress.Uid,
            Threads = threads,
            VectorBits = vectorBits,
        };

        Receive<ClusterEvent.MemberUp>(up => Send(offer, [up.Member]));
        Receive<Beat>(_ => Send(offer, cluster.State.Members.Except(cluster.State.Unreachable)));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.MemberUp));
        Timers.StartPeriodicTimer(nameof(Beat), new Beat(), timing.Beat);
    }

    private static void Send(Offer offer, IEnumerable<Member> members)
    {
        foreach (var member in members.Where(member => member.HasRole(NodeConfig.CoordinatorRole)))
            Context.ActorSelection(new RootActorPath(member.Address) / "user" / NodeConfig.CoordinatorName).Tell(offer);
    }

    private sealed record Beat;
}
