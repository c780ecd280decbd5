using Akka.Actor;
using Akka.TestKit;
using CreditCluster.Cluster.Bookkeeping;
using CreditCluster.Cluster.Leadership;
using CreditCluster.Cluster.Storage;
using CreditCluster.Cluster.Wire;
using CreditCluster.Work;
using Microsoft.Data.Sqlite;

namespace CreditCluster.Cluster.Tests;

/// <summary>Real ledgers on one store, one after another. The test plays the coordinator, and stops a ledger for its death.</summary>
public class ProbationTests : StoreSpec
{
    private static readonly Blob Large = new(new byte[5 << 20]);

    private IActorRef ledger;
    private TestProbe coordinator;
    private JobClient jobs;
    private int incarnations;
    private int residentMegabytes;
    private TimeSpan now;

    [Fact]
    public async Task A_job_fails_at_the_third_death_at_one_size_and_the_job_beside_it_does_not()
    {
        await StartAsync();
        await SubmitAsync("bystander");
        await SubmitAsync("killer");
        await DieGrowingAsync(megabytes: 600);
        await StartedAsync();
        await StartedAsync();

        await DieGrowingAsync(megabytes: 560);
        await PassAsync(Slow.UnitLease);
        var (first, keeper) = await StartedAsync();
        Assert.Equal("bystander", first);
        Assert.Contains("while job bystander runs alone", (await FindAsync("killer")).Reason);
        keeper.Tell(new JobCheckpoint([1]));
        Assert.Equal("killer", (await StartedAsync()).Id);
        Assert.Contains("while job killer runs alone", (await FindAsync("bystander")).Reason);
        await DieGrowingAsync(megabytes: 590);

        await Eventually.HoldsAsync(async () => (await FindAsync("killer")).Status == JobStatus.Failed);
        Assert.Contains("the coordinator died 3 times", (await FindAsync("killer")).Reason);
        Assert.Contains("about 590 MB", (await FindAsync("killer")).Reason);
        Assert.Equal(0, (await FindAsync("killer")).Progress);
        Assert.Equal("bystander", (await StartedAsync()).Id);
    }

    [Fact]
    public async Task Deaths_while_growing_at_different_sizes_do_not_fail_a_job()
    {
        await StartAsync();
        await SubmitAsync("job");
        foreach (var megabytes in new[] { 500, 300, 320, 450, 200 })
        {
            await DieGrowingAsync(megabytes);
            await PassAsync(Slow.UnitLease);
            await StartedAsync();
        }

        Assert.Null((await FindAsync("job")).Ended);
    }

    [Fact]
    public async Task Deaths_that_each_come_soon_after_the_start_do_not_fail_a_job()
    {
        await StartAsync();
        await SubmitAsync("job");
        for (var deaths = 0; deaths < 4; deaths++)
            await DieGrowingAsync(megabytes: 400);

        await PassAsync(Slow.UnitLease);

        Assert.Equal("job", (await StartedAsync()).Id);
    }

    [Fact]
    public async Task Deaths_with_steady_memory_fail_a_job_only_at_the_tenth()
    {
        await StartAsync();
        await SubmitAsync("job");
        for (var deaths = 1; deaths < 10; deaths++)
        {
            await GrowAsync(megabytes: 400);
            await PassAsync(Slow.UnitLease);
            await RestartAsync();
            await PassAsync(Slow.UnitLease);
            await StartedAsync();
        }

        await RestartAsync();

        await Eventually.HoldsAsync(async () => (await FindAsync("job")).Status == JobStatus.Failed);
        Assert.Contains("the coordinator died 10 times", (await FindAsync("job")).Reason);
    }

    [Fact]
    public async Task A_job_that_finds_the_heap_full_is_tried_alone_before_it_can_fail()
    {
        await StartAsync();
        await SubmitAsync("hog");
        var keeper = await SubmitAsync("modest");

        keeper.Tell(JobFinished.OutOfMemory("modest"));
        keeper.Tell(JobFinished.OutOfMemory("modest"));

        Assert.Equal("hog", (await coordinator.FishForMessageAsync<StopJob>(_ => true, Eventually.Patience)).Id);
        Assert.Contains("while job modest runs alone", (await FindAsync("hog")).Reason);
        keeper.Tell(new JobCheckpoint([1]));
        Assert.Equal("hog", (await StartedAsync()).Id);
        keeper.Tell(JobFinished.OutOfMemory("modest"));
        Assert.Equal("hog", (await coordinator.FishForMessageAsync<StopJob>(_ => true, Eventually.Patience)).Id);
        Assert.Null((await FindAsync("modest")).Ended);
    }

    [Fact]
    public async Task A_job_on_which_its_keeper_throws_fails_with_the_cause()
    {
        await StartAsync();
        var keeper = await SubmitAsync("job");

        keeper.Tell(new JobFinished("job", new Outcome(JobStatus.Failed, "no JSON"u8.ToArray())));

        await Eventually.HoldsAsync(async () => (await FindAsync("job")).Status == JobStatus.Failed);
        Assert.Contains("invalid JSON", (await FindAsync("job")).Reason);
    }

    [Fact]
    public async Task Clean_restarts_count_against_no_job()
    {
        await StartAsync();
        await SubmitAsync("job");
        for (var restarts = 0; restarts < 4; restarts++)
        {
            await GrowAsync(megabytes: 400);
            await ledger.GracefulStop(Eventually.Patience, new Resign());
            await StartAsync();
            await StartedAsync();
        }

        Assert.Null((await FindAsync("job")).Ended);
    }

    [Fact]
    public async Task Deaths_during_an_upload_count_against_no_job()
    {
        await StartAsync();
        using var upload = jobs.BeginUpload();
        await SubmitAsync("job");
        for (var deaths = 0; deaths < 4; deaths++)
        {
            await DieGrowingAsync(megabytes: 400);
            await StartedAsync();
        }

        Assert.Null((await FindAsync("job")).Ended);
    }

    [Fact]
    public async Task A_job_that_advances_between_deaths_goes_on_and_shows_its_saved_progress_at_once()
    {
        await StartAsync();
        var keeper = await SubmitAsync("job");
        foreach (var done in new[] { 0.1, 0.2, 0.3, 0.4 })
        {
            var before = LastSequenceNr();
            keeper.Tell(new JobProgress("job", done, HasStarted: true));
            keeper.Tell(new JobCheckpoint([1]));
            await Eventually.HoldsAsync(() => LastSequenceNr() > before);
            await DieGrowingAsync(megabytes: 400);

            var job = await FindAsync("job");
            Assert.Equal((JobStatus.Running, done), (job.Status, job.Progress));
            keeper = (await StartedAsync()).Keeper;
        }
    }

    private async Task StartAsync()
    {
        var lease = new Lease(new LeaseHeld { Incarnation = ++incarnations }, incarnations == 1 ? 0 : LastSequenceNr(), Slow);
        var blobs = new BlobStore(Sys);
        coordinator = CreateTestProbe();
        ledger = Sys.ActorOf(Props.Create<Ledger>(lease, coordinator.Ref, blobs, new QueuePolicy(9, long.MaxValue, null), Slow));
        jobs = new JobClient(ledger, blobs);
        await Eventually.HoldsAsync(() => lease.IsHeld);
        await GrowAsync(megabytes: 100);
    }

    /// <summary>Has the ledger read this size, and waits until it has recorded whatever follows.</summary>
    private async Task GrowAsync(int megabytes)
    {
        residentMegabytes = megabytes;
        var reading = new MemoryReading(new MemoryUse { Bytes = (long)megabytes << 20 }, Heap: 0, now);
        ledger.Tell(new WatchMemory(() => reading));
        await FindAsync("any");
    }

    private Task PassAsync(TimeSpan time)
    {
        now += time;
        return GrowAsync(residentMegabytes);
    }

    private async Task DieGrowingAsync(int megabytes)
    {
        await GrowAsync(megabytes);
        await RestartAsync();
    }

    /// <summary>Ends the ledger as a death would, without releasing its lease, and starts the next.</summary>
    private async Task RestartAsync()
    {
        await FindAsync("any");
        await ledger.GracefulStop(Eventually.Patience);
        await StartAsync();
    }

    private async Task<IActorRef> SubmitAsync(string id)
    {
        await jobs.SubmitAsync(id, Large, name: null, priority: 0);
        return (await StartedAsync()).Keeper;
    }

    private async Task<(string Id, IActorRef Keeper)> StartedAsync() =>
        ((await coordinator.FishForMessageAsync<StartJob>(_ => true, Eventually.Patience)).Id, coordinator.LastSender);

    private async Task<JobInfo> FindAsync(string id) => (await jobs.FindAsync(id)).Job;

    private long LastSequenceNr()
    {
        using var store = new SqliteConnection($"Data Source={StoreFile};Mode=ReadOnly;Pooling=false");
        store.Open();
        using var query = new SqliteCommand("SELECT max(sequence_number) FROM journal", store);
        return (long)query.ExecuteScalar();
    }
}
