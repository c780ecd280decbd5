using System.Net;
using Xunit.Abstractions;

namespace CreditCluster.Cli.Tests;

public sealed class WorkerFaultTests(ITestOutputHelper output) : IDisposable
{
    private readonly ProcessCluster cluster = new(output.WriteLine);

    public void Dispose() => cluster.Dispose();

    [SkippableTheory]
    [InlineData("KILL")]
    [InlineData("STOP")]
    [InlineData("TERM")]
    public async Task The_units_of_a_worker_that_is_lost_in_mid_job_are_done_elsewhere(string signal)
    {
        Skip.If(OperatingSystem.IsWindows(), "It needs POSIX signals.");
        var (job, fingerprint) = await LongJob.GetAsync();
        var coordinator = cluster.Coordinator();
        var (victim, survivor) = (cluster.Worker(coordinator.Address), cluster.Worker(coordinator.Address));

        // Nodes can be up before the coordinator holds its lease. Only an active coordinator counts workers.
        await Eventually.HoldsAsync(async () => await coordinator.Api.WorkersAsync() == 2);
        Assert.Equal(HttpStatusCode.Created, await coordinator.Api.PutAsync("job", job));
        await Eventually.HoldsAsync(async () => await coordinator.Api.MetricAsync($"paths_total{{node=\"{victim.Address}\"}}") > 0);

        victim.Process.Signal(signal);

        var result = await coordinator.Api.ResultAsync("job");
        Assert.Equal(fingerprint, (string)result["fingerprint"]);
        Assert.True((int)result["run"]["nodes"][survivor.Address]["batches"] > (int)result["run"]["nodes"][victim.Address]["batches"]);
        Assert.True(await coordinator.Api.MetricAsync("unit_retries_total") > 0);
        if (signal == "TERM")
            Assert.Equal(0, (await victim.Process.EndAsync()).ExitCode);
    }

    [SkippableFact]
    public async Task With_all_workers_gone_a_job_says_why_it_waits_and_goes_on_when_one_arrives()
    {
        Skip.If(OperatingSystem.IsWindows(), "It needs POSIX signals.");
        var (job, fingerprint) = await LongJob.GetAsync();
        var coordinator = cluster.Coordinator();
        var (api, first) = (coordinator.Api, cluster.Worker(coordinator.Address));
        await Eventually.HoldsAsync(async () =>
            await api.PutAsync("job", job) == HttpStatusCode.OK && await api.ProgressAsync("job") > 0.02);

        first.Process.Signal("STOP");

        await Eventually.HoldsAsync(async () => (string)(await api.JobAsync("job"))["reason"] is not null);
        var status = await RunningProgram.RunAsync(["status", "job", "--server", api.Url]);
        Assert.Matches("job +running .*waiting for workers", status.Output);
        cluster.Worker(coordinator.Address);
        Assert.Equal(fingerprint, (string)(await api.ResultAsync("job"))["fingerprint"]);

        // It was downed while it slept, and finds its own way back.
        first.Process.Signal("CONT");
        await Eventually.HoldsAsync(async () => await api.WorkersAsync() == 2 && await api.NodesUpAsync() == 3);
    }
}
