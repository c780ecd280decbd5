using Akka.Actor;
using Akka.Cluster;
using Akka.Event;
using Akka.Remote;
using CreditCluster.Cluster.Leadership;
using CreditCluster.Cluster.Wire;
using CreditCluster.Cluster.Workers;

namespace CreditCluster.Cluster.Hosting;

/// <summary>
/// Joins a node to the active coordinator's cluster, and reports a <see cref="Departure"/> when the node needs a new
/// actor system to get there.
/// </summary>
/// <remarks>
/// Of several coordinators, only the holder of the lease founds a cluster. So no order of starting leaves two clusters,
/// and no particular seed has to be alive.
/// </remarks>
internal sealed class Membership : ReceiveActor, IWithTimers
{
    /// <summary>
    /// A worker that has not joined within this many leases tries with a new actor system, in case the connections of
    /// this one are at fault.
    /// </summary>
    private const int MaxLeasesToJoin = 6;

    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly Address[] seeds;
    private readonly Timing timing;
    private readonly TaskCompletionSource<Departure> departure;
    private readonly IActorRef appeals;
    private TimeSpan? joiningSince;
    private TimeSpan? awaitingUpSince;
    private TimeSpan? aloneSince;
    private TimeSpan lastWithHolder = Now;
    private TimeSpan lastWarning = Now;
    private bool wasMember;

    public Membership(Address[] seeds, Timing timing, TaskCompletionSource<Departure> departure)
    {
        this.seeds = [.. seeds.Where(seed => seed != cluster.SelfAddress)];
        this.timing = timing;
        this.departure = departure;
        appeals = IsCoordinator ? Context.ActorOf(Props.Create<StandbyAppeals>(timing)) : ActorRefs.Nobody;

        Receive<Tick>(_ => CheckMembership());
        Receive<AppealSeen>(appeal => GiveWayTo(appeal.Standby));
        Receive<HolderSeen>(seen => seen.IsSelf, _ => Lead());
        Receive<HolderSeen>(seen => Follow(seen.Holder));
        Receive<Refusal>(refusal => departure.TrySetResult(new Departure(refusal.Reason, IsRefusal: true)));
        Receive<ThisActorSystemQuarantinedEvent>(quarantine => OnQuarantinedBy(quarantine.RemoteAddress));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private static TimeSpan Now => Context.System.Scheduler.MonotonicClock;

    private bool IsMember =>
        !cluster.IsTerminated && cluster.SelfMember.Status is MemberStatus.Joining or MemberStatus.Up;

    private bool IsCoordinator => cluster.SelfRoles.Contains(ActorPaths.CoordinatorRole);

    private bool IsAlone => cluster.State.Members.All(member => member.Address == cluster.SelfAddress);

    protected override void PreStart()
    {
        Context.System.EventStream.Subscribe<HolderSeen>(Self);
        Context.System.EventStream.Subscribe<Refusal>(Self);
        Context.System.EventStream.Subscribe<ThisActorSystemQuarantinedEvent>(Self);
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), timing.Heartbeat);
        if (!IsCoordinator)
            JoinSeeds();
    }

    private void JoinSeeds()
    {
        if (joiningSince is null && seeds.Length > 0)
            cluster.JoinSeedNodes(seeds);

        joiningSince ??= Now;
    }

    private void CheckMembership()
    {
        if (IsMember && !wasMember)
            log.Info("Joined the cluster as {Node}", WorkerId.NameOf(cluster.SelfAddress));

        wasMember |= IsMember;
        awaitingUpSince = IsMember && cluster.SelfMember.Status == MemberStatus.Joining ? awaitingUpSince ?? Now : null;
        if (wasMember && !IsMember)
        {
            departure.TrySetResult(new Departure("it was cut off from the cluster", WasCutOff: true));
        }
        else if (wasMember && !cluster.State.Members.Any(IsRemainingCoordinator))
        {
            departure.TrySetResult(new Departure("the last coordinator has left"));
        }
        else if (!wasMember && !IsCoordinator && Now - joiningSince > MaxLeasesToJoin * timing.LeaderLease)
        {
            departure.TrySetResult(new Departure("no coordinator has admitted it"));
        }
        else if (Now - awaitingUpSince > 2 * timing.LeaderLease)
        {
            // Akka's downing acts only on a node that has been up. This one's coordinator may have died before that.
            departure.TrySetResult(new Departure("it was admitted, but never made a full member"));
        }
        else if (!wasMember && seeds.Length > 0 && Now - lastWarning > timing.LeaderLease)
        {
            lastWarning = Now;
            log.Warning(
                "Still trying to join {Seeds}. "
                + "Each must be up, be spelt as its own --host, and have the same TLS authority",
                string.Join(", ", seeds.Select(WorkerId.NameOf)));
        }
    }

    /// <summary>
    /// A node that wakes from a pause can quarantine the successor of an actor system that it knew, and then refuses it
    /// for days. Among members the split-brain resolver settles that, but a node that is joining has to start again.
    /// </summary>
    private void OnQuarantinedBy(Address peer)
    {
        if (!wasMember)
            departure.TrySetResult(new Departure($"{WorkerId.NameOf(peer)} has quarantined it"));
    }

    /// <summary>A coordinator that stops is down at once, but stays a member until it is found unreachable.</summary>
    private static bool IsRemainingCoordinator(Member member) =>
        member.HasRole(ActorPaths.CoordinatorRole) && member.Status != MemberStatus.Down;

    /// <summary>
    /// As the holder of the lease: tries the seeds, and founds a cluster if none admits this node in time.
    /// </summary>
    private void Lead()
    {
        lastWithHolder = Now;
        JoinSeeds();
        if (!wasMember && !IsMember && (seeds.Length == 0 || Now - joiningSince > timing.UnitLease))
            cluster.Join(cluster.SelfAddress);

        // Other nodes have a term in which to join. After that, the holder may be the one that is cut off.
        aloneSince = IsMember && IsAlone ? aloneSince ?? Now : null;
        if (Now - aloneSince > timing.LeaderLease)
            appeals.Tell(new CheckAppeals());

        // Akka admits no new member while one is unreachable. So a silent worker is downed as soon as a node is waiting
        // to join: the worker loses nothing, and can rejoin.
        var state = cluster.State;
        if (state.Members.Except(state.Unreachable).Any(member => member.Status == MemberStatus.Joining))
        {
            foreach (var silent in state.Unreachable)
            {
                if (silent.Status != MemberStatus.Down && !silent.HasRole(ActorPaths.CoordinatorRole))
                    cluster.Down(silent.Address);
            }
        }
    }

    /// <summary>As a holder that no other node has joined: departs, which releases the lease.</summary>
    private void GiveWayTo(Address standby)
    {
        if (aloneSince is null || !IsAlone)
            return;

        var reason = $"it reaches no other node, and the coordinator {WorkerId.NameOf(standby)} can take over";
        departure.TrySetResult(new Departure(reason, WasCutOff: true));
    }

    /// <summary>
    /// As a standby: joins the seeds. If the holder of the lease stays outside this cluster, appeals to it through the
    /// store, and in the end departs.
    /// </summary>
    private void Follow(Address holder)
    {
        // The holder's own address is not tried: this store may be a copy, whose holder belongs to the live cluster.
        JoinSeeds();
        aloneSince = null;
        if (cluster.State.Members.Any(member => member.Address == holder))
        {
            lastWithHolder = Now;
        }
        else if (Now - lastWithHolder > 2 * timing.LeaderLease)
        {
            var reason = $"the active coordinator, {WorkerId.NameOf(holder)}, is not in its cluster; see --join";
            departure.TrySetResult(new Departure(reason));
        }
        else if (seeds.Length > 0 && Now - lastWithHolder > timing.UnitLease)
        {
            appeals.Tell(new MakeAppeal());
        }
    }

    private sealed record Tick;
}
