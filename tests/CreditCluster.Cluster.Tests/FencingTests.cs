using Akka.Actor;
using CreditCluster.Cluster.Bookkeeping;
using CreditCluster.Cluster.Leadership;
using CreditCluster.Cluster.Storage;
using CreditCluster.Cluster.Wire;

namespace CreditCluster.Cluster.Tests;

/// <summary>The leases here last for hours, so each ledger believes that it holds one. Only the store can stop it.</summary>
public class FencingTests : StoreSpec
{
    private static readonly Request Reserve = new() { Reserve = new JobRecord { Id = "job" } };

    [Fact]
    public async Task A_former_holder_cannot_acknowledge_anything_once_its_successor_has_written()
    {
        var former = await TakeOfficeAsync(seen: 0);
        var successor = await TakeOfficeAsync(seen: 1);

        Watch(former).Tell(Reserve, TestActor);

        await ExpectTerminatedAsync(former, Eventually.Patience);
        Assert.Equal(3, (await successor.Ask<Answer>(Reserve, Eventually.Patience)).Key);
    }

    [Fact]
    public async Task A_candidate_gives_up_if_the_holder_has_written_since_it_looked()
    {
        await TakeOfficeAsync(seen: 0);

        var late = new Lease(new LeaseHeld(), lastSequenceNr: 0, Slow);

        await ExpectTerminatedAsync(Watch(Stand(late)), Eventually.Patience);
        Assert.False(late.IsHeld);
    }

    private IActorRef Stand(Lease lease) =>
        Sys.ActorOf(Props.Create<Ledger>(lease, ActorRefs.Nobody, new BlobStore(Sys), new QueuePolicy(9, 9, null), Slow));

    private async Task<IActorRef> TakeOfficeAsync(long seen)
    {
        var lease = new Lease(new LeaseHeld(), seen, Slow);
        var ledger = Stand(lease);
        await Eventually.HoldsAsync(() => lease.IsHeld);
        return ledger;
    }
}
