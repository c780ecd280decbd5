using Akka.Actor;
using Akka.Event;
using Akka.Persistence;
using CreditCluster.Cluster.Coordination;
using CreditCluster.Cluster.Storage;
using CreditCluster.Cluster.Wire;

namespace CreditCluster.Cluster.Leadership;

/// <summary>Published on the node's event stream whenever the store shows who holds the lease.</summary>
internal sealed record HolderSeen(Address Holder, bool IsSelf);

/// <summary>What a node needs in order to become the active coordinator.</summary>
/// <param name="Identity">The event that this node writes to take or renew the lease.</param>
/// <param name="Ledger">Gives the ledger's props for a lease and for the coordinator that works under it.</param>
/// <param name="HoldsBack">
/// True to wait one term before trying for the lease, so that other nodes go first. A node that was downed may be the
/// one that is cut off.
/// </param>
internal sealed record Candidacy(
    LeaseHeld Identity, Props Coordinator, Func<Lease, IActorRef, Props> Ledger, Timing Timing, bool HoldsBack);

/// <summary>
/// Elects the active coordinator, and runs on every coordinator node. It polls the journal, and takes the lease when
/// nothing has been written for a term. While it holds the lease, it is the parent of the coordinator and the ledger.
/// Otherwise it relays requests to the node that holds the lease.
/// </summary>
internal sealed class LeaderElection : ReceiveActor, IWithTimers
{
    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly IActorRef journal = Persistence.Instance.Apply(Context.System).JournalFor("");
    private readonly Akka.Cluster.Cluster cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly Candidacy candidacy;
    private readonly long started = Lease.Now;
    private ActiveTerm? term;
    private LeaseHeld? holder;
    private bool isReleased = true;
    private long lastSequenceNr;
    private long lastChange = Lease.Now;
    private long nextPoll;

    public LeaderElection(Candidacy candidacy)
    {
        this.candidacy = candidacy;
        Receive<Tick>(_ => PollJournal());
        Receive<ReplayedMessage>(replayed => OnEvent(replayed.Persistent));
        Receive<RecoverySuccess>(success => OnJournalRead(success.HighestSequenceNr));
        Receive<ReplayMessagesFailure>(OnReadFailure);
        Receive<Terminated>(_ => StepDown());

        Receive<Request>(Route);
        Receive<Offer>(offer => Active?.Coordinator.Forward(offer));
        Receive<SilentNodes>(nodes => Active?.Coordinator.Forward(nodes));
        Receive<GetCoordinatorLoad>(RouteLoadQuery);
        ReceiveAsync<Resign>(ResignAsync);
    }

    public ITimerScheduler Timers { get; set; } = null!;

    /// <summary>This node's term as leader, if the lease has been written and has not lapsed.</summary>
    private ActiveTerm? Active => term is { Lease.IsHeld: true } ? term : null;

    private long TermMilliseconds => (long)candidacy.Timing.LeaderLease.TotalMilliseconds;

    protected override void PreStart() =>
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TimeSpan.Zero, candidacy.Timing.Heartbeat);

    /// <summary>A fault in either child ends the term. The next term starts from what is stored.</summary>
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Stop);

    /// <summary>Asks the journal for new events, unless a read is under way or has just failed.</summary>
    private void PollJournal()
    {
        if (term is { Lease.HasLapsed: true })
            StepDown();

        if (Lease.Now < nextPoll)
            return;

        nextPoll = Lease.Now + TermMilliseconds;
        journal.Tell(new ReplayMessages(lastSequenceNr + 1, long.MaxValue, long.MaxValue, LeasedActor.Stream, Self));
    }

    private void OnEvent(IPersistentRepresentation entry)
    {
        if (entry.SequenceNr <= lastSequenceNr)
            return;

        lastSequenceNr = entry.SequenceNr;
        lastChange = Lease.Now;
        isReleased = entry.Payload is LeaseReleased;
        if (entry.Payload is LeaseHeld held)
            holder = InOwnProtocol(held);
        else if (isReleased)
            holder = null;
    }

    /// <summary>
    /// Rewrites a holder's address with this node's protocol. The holder may have run before TLS was turned on, and
    /// Akka cannot even try an address of another protocol.
    /// </summary>
    private LeaseHeld InOwnProtocol(LeaseHeld held) =>
        new(held) { Address = Address.Parse(held.Address).WithProtocol(cluster.SelfAddress.Protocol).ToString() };

    /// <summary>
    /// After each read of the journal: steps down or tries for the lease, and publishes who holds it.
    /// </summary>
    private void OnJournalRead(long highestSequenceNr)
    {
        nextPoll = 0;
        if (highestSequenceNr > lastSequenceNr)
        {
            lastSequenceNr = highestSequenceNr;
            lastChange = Lease.Now;
            isReleased = false;
        }

        var self = candidacy.Identity;
        if (term is not null && lastSequenceNr >= term.Lease.Term && !self.Equals(holder))
            StepDown();

        // A holder at this node's own address is this node, or a process that has given up the port and so is dead.
        var isOwnAddress = holder?.Address == self.Address && holder.Machine == self.Machine;
        var mayLead = !candidacy.HoldsBack || Lease.Now - started > TermMilliseconds;
        var hasExpired = Lease.Now - lastChange > TermMilliseconds;
        if (term is null && mayLead && (isReleased || isOwnAddress || hasExpired))
            TryToLead();

        if (Active is not null)
            Context.System.EventStream.Publish(new HolderSeen(Address.Parse(self.Address), IsSelf: true));
        else if (holder is not null && !isOwnAddress)
            Context.System.EventStream.Publish(new HolderSeen(Address.Parse(holder.Address), IsSelf: false));
    }

    private void OnReadFailure(ReplayMessagesFailure failure)
    {
        nextPoll = Lease.Now + TermMilliseconds / 5;
        log.Warning("The store cannot be read: {Cause}", failure.Cause.GetBaseException().Message);
    }

    /// <summary>Starts a coordinator and a ledger. The ledger's first write takes the lease, or fails.</summary>
    private void TryToLead()
    {
        var lease = new Lease(candidacy.Identity, lastSequenceNr, candidacy.Timing);
        var coordinator = Context.Watch(Context.ActorOf(candidacy.Coordinator));
        var ledger = candidacy.Ledger(lease, coordinator);
        term = new ActiveTerm(lease, coordinator, Context.Watch(Context.ActorOf(ledger)));
    }

    private void StepDown()
    {
        log.Warning("This coordinator does not hold the lease, and stands by");
        Context.Stop(Context.Unwatch(term!.Ledger));
        Context.Stop(Context.Unwatch(term.Coordinator));
        term = null;

        // The journal is read again from its start, since a database that failed over may have lost its last events.
        lastSequenceNr = 0;
        holder = null;
        isReleased = false;
        lastChange = Lease.Now;
    }

    /// <summary>Passes a request to this node's ledger, or else relays it once to the holder of the lease.</summary>
    private void Route(Request request)
    {
        if (Active is { } active)
        {
            active.Ledger.Forward(request);
        }
        else if (!request.Relayed && cluster.State.Members.FirstOrDefault(IsOtherHolder) is { } member)
        {
            var relayed = new Request(request) { Relayed = true };
            ActorPaths.LeaderElectionAt(Context, member.Address).Tell(relayed, Sender);
        }
        else
        {
            Sender.Tell(new Answer { Verdict = Verdict.Unavailable });
        }
    }

    private void RouteLoadQuery(GetCoordinatorLoad query)
    {
        if (Active is { } active)
            active.Coordinator.Forward(query);
        else
            Sender.Tell(CoordinatorLoad.None, Sender);
    }

    private bool IsOtherHolder(Akka.Cluster.Member member) =>
        member.Address != cluster.SelfAddress && $"{member.Address}" == holder?.Address;

    private async Task ResignAsync(Resign resign)
    {
        if (Active is { } active)
        {
            active.Ledger.Tell(resign);
            await active.Ledger.WatchAsync();
        }

        Context.Stop(Self);
    }

    /// <summary>A lease, and the two actors that work under it.</summary>
    private sealed record ActiveTerm(Lease Lease, IActorRef Coordinator, IActorRef Ledger);

    private sealed record Tick;
}
