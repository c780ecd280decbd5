using Akka.Actor;
using Akka.Event;
using Akka.Persistence;
using CreditCluster.Cluster.Storage;
using Google.Protobuf;

namespace CreditCluster.Cluster.Leadership;

/// <summary>Asks the holder to give up the lease, so that another need not wait for it to run out.</summary>
internal sealed record Resign;

/// <summary>A persistent actor that may write only while it holds the lease, and stops when it does not.</summary>
/// <remarks>
/// The lease is kept in the very stream that it guards. The database lets only one writer have each sequence number, so of two
/// candidates one fails, and once a successor has written, the next write of a former holder fails too. That is the fence.
/// </remarks>
internal abstract class LeasedActor : ReceivePersistentActor, IWithTimers
{
    public const string Stream = "ledger";

    private const int EventsPerSnapshot = 1000;

    private long lastSnapshot;

    protected LeasedActor(Lease lease, Timing timing)
    {
        Lease = lease;
        Recover<SnapshotOffer>(offer =>
        {
            lastSnapshot = offer.Metadata.SequenceNr;
            Apply(offer.Snapshot);
        });
        Recover<IMessage>(Apply);
        Recover<RecoveryCompleted>(_ => Self.Tell(new Claim()));

        Command<Claim>(_ => Take(timing));
        Command<Renew>(_ => Write(lease.Holder));
        Command<Resign>(_ => Write(new LeaseReleased(), () => Context.Stop(Self)));
        Command<SaveSnapshotSuccess>(saved => Compact(saved.Metadata.SequenceNr));
        Command<ISnapshotResponse>(_ => { });
        Command<IJournalResponse>(_ => { });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public override string PersistenceId => Stream;

    protected Lease Lease { get; }

    /// <summary>Takes in an event, or a snapshot.</summary>
    protected abstract void Apply(object change);

    protected abstract IMessage TakeSnapshot();

    protected abstract void OnLeaseTaken();

    /// <param name="then">Runs once the event is stored, if no successor can have taken over by then.</param>
    protected void Write(IMessage change, Action? then = null)
    {
        if (StopIfLapsed())
            return;

        var began = Lease.Now;
        Persist(change, _ =>
        {
            if (StopIfLapsed())
                return;

            Lease.Extend(began);
            Apply(change);
            then?.Invoke();
            if (LastSequenceNr - lastSnapshot >= EventsPerSnapshot)
            {
                lastSnapshot = LastSequenceNr;
                SaveSnapshot(TakeSnapshot());
            }
        });
    }

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr)
    {
        OnPersistFailure(cause, @event, sequenceNr);
        Context.Stop(Self);
    }

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) =>
        Log.Warning("A write to the store failed, because it is down or another coordinator wrote first: {Cause}", cause.Message);

    private void Take(Timing timing)
    {
        if (LastSequenceNr + 1 != Lease.Term)
        {
            Context.Stop(Self);
            return;
        }

        Write(Lease.Holder, () =>
        {
            Timers.StartPeriodicTimer(nameof(Renew), new Renew(), timing.Term / 6);
            OnLeaseTaken();
        });
    }

    private bool StopIfLapsed()
    {
        var hasLapsed = Lease.HasLapsed;
        if (hasLapsed)
            Context.Stop(Self);

        return hasLapsed;
    }

    /// <summary>The latest events are kept, because standbys read who holds the lease from them.</summary>
    private void Compact(long snapshot)
    {
        DeleteMessages(snapshot - EventsPerSnapshot / 2);
        DeleteSnapshots(new SnapshotSelectionCriteria(snapshot - 1));
    }

    private sealed record Claim;

    private sealed record Renew;
}
