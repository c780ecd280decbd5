using System.Text;
using Akka.Actor;
using CreditCluster.Cluster.Bookkeeping;
using CreditCluster.Cluster.Coordination;
using CreditCluster.Cluster.Leadership;
using CreditCluster.Cluster.Storage;

namespace CreditCluster.Cluster.Tests;

/// <summary>A coordinator whose heap is at its limit, so that allocating throws and the process lives on.</summary>
public sealed class FullHeapTests : StoreSpec
{
    private int attempts;

    [Fact]
    public async Task A_job_that_finds_the_heap_full_twice_still_ends_with_its_result()
    {
        Assert.Equal(HashWorkload.Expected("8"), await RunWithFullHeapAsync("8", times: 2));
        Assert.Equal(3, attempts);
    }

    [Fact]
    public async Task A_job_that_always_fills_the_heap_fails_with_the_cause()
    {
        var result = Encoding.UTF8.GetString(await RunWithFullHeapAsync("8", times: int.MaxValue));

        // A checkpoint that is saved during the third try ends the trial, so that a fourth is needed.
        Assert.Matches("the coordinator ran out of memory [34] times", result);
    }

    /// <summary>Submits a job to a real ledger, coordinator and worker, and returns its stored result.</summary>
    /// <param name="times">How often the heap is full when the result is assembled.</param>
    private async Task<byte[]> RunWithFullHeapAsync(string shape, int times)
    {
        var workload = new HashWorkload
        {
            OnAssemble = () =>
            {
                if (Interlocked.Increment(ref attempts) <= times)
                    throw new InsufficientMemoryException();
            },
        };
        var timing = NodesInProcess.Fast;
        var network = Sys.ActorOf(FaultyNetwork.Props(nodes: 1, threads: 1, new Faults(), workload, timing));
        var coordinator = Sys.ActorOf(Coordinator.Props(network, workload, timing, "test"));
        network.Tell(coordinator);

        // A lease that lapsed on a busy machine would start the job again, and add to the attempts.
        var lease = new Lease(new LeaseHeld(), lastSequenceNr: 0, Slow);
        var blobs = new BlobStore(Sys);
        var ledger = Sys.ActorOf(Props.Create<Ledger>(lease, coordinator, blobs, new QueuePolicy(9, long.MaxValue, null), timing));
        var jobs = new JobClient(ledger, blobs);
        await Eventually.HoldsAsync(() => lease.IsHeld);

        await jobs.SubmitAsync("job", HashWorkload.Job(shape), name: null, priority: 0);
        await Eventually.HoldsAsync(async () => (await jobs.FindAsync("job")).Job.Ended is not null);
        return (await jobs.ResultAsync("job")).Json.ToArray();
    }
}
