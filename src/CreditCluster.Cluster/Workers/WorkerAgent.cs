using Akka.Actor;
using Akka.Cluster;
using CreditCluster.Cluster.Wire;

namespace CreditCluster.Cluster.Workers;

/// <summary>
/// Offers this node's compute threads to every coordinator node at each heartbeat, so that the node need not know which
/// coordinator is active.
/// </summary>
internal sealed class WorkerAgent : HandlerActor, IWithTimers
{
    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly Timing timing;
    private readonly Offer offer;

    public WorkerAgent(int threads, int vectorBits, Build build, Timing timing)
    {
        this.timing = timing;
        offer = new Offer
        {
            Address = cluster.SelfAddress.ToString(),
            Incarnation = cluster.SelfUniqueAddress.Uid,
            Threads = threads,
            VectorBits = vectorBits,
            Release = build.Release,
            Probe = build.Probe,
        };

        Receive<ClusterEvent.MemberUp>(up =>
            Send(offer, up.Member.Address == cluster.SelfAddress ? ReachableMembers : [up.Member]));
        Receive<Tick>(_ => Send(offer, ReachableMembers));
        Receive<Refusal>(Context.System.EventStream.Publish);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private IEnumerable<Member> ReachableMembers => cluster.State.Members.Except(cluster.State.Unreachable);

    protected override void PreStart()
    {
        cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.MemberUp));
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), timing.Heartbeat);
    }

    protected override void PostStop() => Send(new Offer(offer) { Threads = 0 }, ReachableMembers);

    private static void Send(Offer offer, IEnumerable<Member> members)
    {
        foreach (var member in members.Where(member => member.HasRole(ActorPaths.CoordinatorRole)))
            ActorPaths.ReceptionistAt(Context, member.Address).Tell(offer);
    }

    private sealed record Tick;
}
