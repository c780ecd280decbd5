using System.Net;
using Microsoft.Data.Sqlite;
using Xunit.Abstractions;

namespace CreditCluster.Cli.Tests;

[Collection(nameof(LeaseTimeouts))]
public sealed class CoordinatorFaultTests(ITestOutputHelper output) : IDisposable
{
    private readonly ProcessCluster cluster = new(output.WriteLine);

    public void Dispose() => cluster.Dispose();

    [Fact]
    public async Task The_only_coordinator_resumes_after_a_kill_and_its_worker_and_a_waiting_client_carry_on()
    {
        var (job, fingerprint) = await LongJob.GetAsync();
        var coordinator = cluster.Coordinator();
        cluster.Worker(coordinator.Address);
        await Eventually.HoldsAsync(async () => await coordinator.Api.WorkersAsync() == 1);
        string[] submit =
            ["submit", cluster.Folder.Write("job.json", job), "--server", coordinator.Api.Url, "--id", "job", "--wait", "--json"];
        using var client = new RunningProgram(submit);

        // On a busy machine, the first checkpoint can come before the first paths.
        await Eventually.HoldsAsync(async () => await coordinator.Api.ProgressAsync("job") > 0.02);
        var earlier = LastCheckpointTime();
        await Eventually.HoldsAsync(() => LastCheckpointTime() > earlier);

        coordinator.Process.Kill();
        coordinator.Start();

        Assert.Equal(fingerprint, (await client.EndAsync()).Fingerprint);
        Assert.Matches("Job job resumes at [1-9]", coordinator.Process.Error);
        Assert.Equal(fingerprint, (await RunningProgram.RunAsync(submit)).Fingerprint);
        Assert.Single((await coordinator.Api.GetAsync("v1/jobs"))["jobs"].AsArray());
    }

    [SkippableFact]
    public async Task Of_three_coordinators_one_is_active_through_a_kill_a_freeze_and_restarts()
    {
        using var store = new Postgres();
        var (job, fingerprint) = await LongJob.GetAsync();
        int[] ports = [FreePort.Next(), FreePort.Next(), FreePort.Next()];
        var seeds = string.Join(',', ports.Select(port => $"127.0.0.1:{port}"));
        var all = Array.ConvertAll(
            [.. ports.Reverse()], port => cluster.Coordinator(port, "--join", seeds, "--store", $"{store.Connection}"));
        cluster.Worker(seeds);
        var first = await SettledAsync(all);
        var standbys = Array.FindAll(all, node => node != first);
        Assert.Equal(HttpStatusCode.Created, await standbys[0].Api.PutAsync("job", job));
        await Eventually.HoldsAsync(async () => await standbys[1].Api.ProgressAsync("job") > 0.02);

        first.Process.Kill();
        string[] again = ["submit", "-", "--id", "job", "--wait", "--json", "--server", $"{standbys[1].Api.Url},{first.Api.Url}"];
        Assert.Equal(fingerprint, (await RunningProgram.RunAsync(again, job)).Fingerprint);

        first.Start();
        var second = await SettledAsync(all);
        second.Process.Signal("STOP");
        var others = Array.FindAll(all, node => node != second);
        await Eventually.HoldsAsync(async () => await ActiveAsync(others) is not null);
        second.Process.Signal("CONT");
        Assert.NotSame(second, await SettledAsync(all));

        // The first of the seeds stays away, and the cluster still forms.
        Array.ForEach(all, node => node.Process.Kill());
        await SettledAsync([all[1].Start(), all[0].Start()]);
        Assert.Equal(fingerprint, (string)(await all[0].Api.ResultAsync("job"))["fingerprint"]);
    }

    [SkippableFact]
    public async Task A_store_that_is_down_gives_503_and_loses_nothing_that_was_acknowledged()
    {
        using var store = new Postgres();
        var job = LongJob.Lehman(20_000);
        var coordinator = cluster.Coordinator("--store", $"{store.Connection}");
        await Eventually.HoldsAsync(coordinator.Api.IsReadyAsync);
        Assert.Equal(HttpStatusCode.Created, await coordinator.Api.PutAsync("before", job));

        store.GoDown();
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await coordinator.Api.PutAsync("during", job));
        Assert.False(await coordinator.Api.IsReadyAsync());
        store.ComeBack();

        cluster.Worker(coordinator.Address);
        var result = await coordinator.Api.ResultAsync("before");
        Assert.Equal((await LongJob.RunLocallyAsync(job)).Fingerprint, (string)result["fingerprint"]);
        Assert.Equal(HttpStatusCode.Created, await coordinator.Api.PutAsync("during", job));
        Assert.DoesNotContain("secret", coordinator.Process.Error);
    }

    /// <summary>Asks twice round, so that a hand-over between two questions is not taken for two at once.</summary>
    private static async Task<NodeProcess> ActiveAsync(NodeProcess[] coordinators)
    {
        List<NodeProcess> sightings = [];
        foreach (var node in coordinators.Concat(coordinators))
            sightings.AddRange(await node.Api.MetricAsync("active") == 1 ? [node] : []);

        var steady = sightings.CountBy(node => node).Where(count => count.Value == 2).Select(count => count.Key).ToList();
        Assert.InRange(steady.Count, 0, 1);
        return steady.FirstOrDefault();
    }

    /// <summary>Waits until they all see each other and the worker, and one is active.</summary>
    private static async Task<NodeProcess> SettledAsync(NodeProcess[] coordinators)
    {
        NodeProcess active = null;
        await Eventually.HoldsAsync(async () => (active = await ActiveAsync(coordinators)) is not null
            && (await Task.WhenAll(coordinators.Select(node => node.Api.NodesUpAsync()))).All(up => up == coordinators.Length + 1)
            && await active.Api.WorkersAsync() == 1);
        return active;
    }

    /// <summary>When a job's progress was last saved, in the store's ticks; 0 if it never was.</summary>
    private long LastCheckpointTime()
    {
        using var store = new SqliteConnection($"Data Source={cluster.Folder["creditcluster.db"]};Mode=ReadOnly;Pooling=false");
        store.Open();
        using var query = new SqliteCommand("SELECT coalesce(max(created), 0) FROM snapshot WHERE persistence_id LIKE 'progress/%'", store);
        return (long)query.ExecuteScalar();
    }
}
