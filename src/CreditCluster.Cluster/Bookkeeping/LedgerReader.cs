using Akka.Actor;
using Akka.Persistence;
using CreditCluster.Cluster.Leadership;
using CreditCluster.Cluster.Storage;

namespace CreditCluster.Cluster.Bookkeeping;

/// <summary>
/// Reads the ledger from the store, and writes nothing. No coordinator can hold the lease on a full disk, but jobs and
/// results can still be read this way.
/// </summary>
internal static class LedgerReader
{
    /// <summary>Replays the journal in an actor of its own, and returns the state that results.</summary>
    /// <exception cref="UnavailableException">The store cannot be read.</exception>
    public static async Task<LedgerProjection> ReadAsync(ActorSystem system, TimeSpan timeout)
    {
        var read = new TaskCompletionSource<LedgerProjection>(TaskCreationOptions.RunContinuationsAsynchronously);
        var reader = system.ActorOf(Props.Create<Replay>(read));
        try
        {
            return await read.Task.WaitAsync(timeout).ConfigureAwait(false);
        }
        catch (TimeoutException error)
        {
            throw new UnavailableException(error);
        }
        finally
        {
            system.Stop(reader);
        }
    }

    private sealed class Replay : ReceivePersistentActor
    {
        private readonly TaskCompletionSource<LedgerProjection> read;

        public Replay(TaskCompletionSource<LedgerProjection> read)
        {
            this.read = read;
            var projection = new LedgerProjection();
            Recover<SnapshotOffer>(offer => projection.Apply(offer.Snapshot));
            Recover<RecoveryCompleted>(_ => { read.TrySetResult(projection); });
            RecoverAny(projection.Apply);
        }

        public override string PersistenceId => LeasedActor.Stream;

        protected override void OnRecoveryFailure(Exception reason, object? message = null) =>
            read.TrySetException(new UnavailableException(StoreHealth.RootOf(reason)));
    }
}
