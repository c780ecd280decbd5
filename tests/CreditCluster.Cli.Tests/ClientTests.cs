using System.Net;
using System.Net.Sockets;
using Xunit.Abstractions;

namespace CreditCluster.Cli.Tests;

public sealed class ClientTests(ITestOutputHelper output) : IDisposable
{
    private readonly ProcessCluster cluster = new(output.WriteLine);

    public void Dispose() => cluster.Dispose();

    [Fact]
    public async Task Each_command_reports_a_jobs_fate_in_its_exit_code_and_loads_no_actors()
    {
        var coordinator = cluster.Coordinator();
        var (job, other) = (LongJob.Lehman(1000), LongJob.Lehman(2000));
        var nobody = $"http://127.0.0.1:{FreePort.Next()}";
        async Task<string> Expect(int exitCode, string command, string input = "", string server = null)
        {
            string[] arguments = [.. command.Split(' '), "--server", server ?? coordinator.Api.Url];
            var ended = await LoadedAssemblies.RunWithoutNodeAsync(arguments, input);
            Assert.True(ended.ExitCode == exitCode, $"{command} exited with {ended.ExitCode}: {ended.Error}");
            return ended.Output.Trim() + ended.Error;
        }

        await Eventually.HoldsAsync(coordinator.Api.IsReadyAsync);
        var id = await Expect(0, "submit - --priority -3", job);
        Assert.Matches($"{id} +queued +0% +-3 ", await Expect(0, "jobs --status queued", server: $"{nobody},{coordinator.Api.Url}"));
        Assert.Contains("another job has the id", await Expect(4, $"submit - --id {id}", other));
        await Expect(5, $"submit - --id {id} --wait --timeout 0.1", job);
        await Expect(5, $"result {id}");
        Assert.Contains("\"status\":\"cancelled\"", await Expect(0, $"cancel {id} --json"));
        await Expect(130, $"result {id}");
        await Expect(0, $"delete {id}");
        Assert.Contains("there is no job", await Expect(4, $"status {id}"));
        Assert.Contains("cannot reach", await Expect(4, "nodes", server: nobody));
        await Expect(2, "submit - --id ../nodes", job);
        Assert.Matches($"{coordinator.Address} +coordinator +up, active", await Expect(0, "nodes"));
    }

    [Fact]
    public async Task A_book_far_larger_than_a_frame_gives_the_local_result()
    {
        var issuers = Enumerable.Range(0, 5000)
            .Select(i => $$"""{ "id": "I{{i}}", "quotes": [{ "maturity": 5, "spreadBp": {{50 + i % 700}} }] }""");
        var trades = Enumerable.Range(0, 100_000)
            .Select(i => $$"""{ "id": "t{{i}}", "issuer": "I{{i % 5000}}", "type": "cds", "maturity": {{1 + i % 7}}, "couponBp": 100 }""");
        var book = $$"""
            { "discount": { "rate": 0.03 }, "issuers": [{{string.Join(',', issuers)}}], "trades": [{{string.Join(',', trades)}}] }
            """;
        var coordinator = cluster.Coordinator();
        cluster.Worker(coordinator.Address);
        await Eventually.HoldsAsync(coordinator.Api.IsReadyAsync);

        var remote = (await RunningProgram.RunAsync(["submit", "-", "--server", coordinator.Api.Url, "--wait", "--json"], book)).Json;

        Assert.Equal(100_000, remote["trades"].AsObject().Count);
        Assert.Equal((await LongJob.RunLocallyAsync(book)).Fingerprint, (string)remote["fingerprint"]);
    }

    [Fact]
    public async Task Submit_sends_the_contents_of_the_files_that_a_job_names()
    {
        const string Job = "examples/desk-book/job.json";
        var coordinator = cluster.WorkingCoordinator(FreePort.Next());
        await Eventually.HoldsAsync(coordinator.Api.IsReadyAsync);

        var remote = await RunningProgram.RunAsync(["submit", Job, "--server", coordinator.Api.Url, "--wait", "--json"]);

        Assert.Equal((await RunningProgram.RunAsync(["run", Job, "--json"])).Fingerprint, remote.Fingerprint);
    }

    [Fact]
    public async Task A_node_whose_port_is_taken_says_so()
    {
        var port = FreePort.Next();
        using var other = new TcpListener(IPAddress.Loopback, port);
        other.Start();

        var ended = await cluster.Coordinator(port).Process.EndAsync();

        Assert.Equal(2, ended.ExitCode);
        Assert.Contains($"error: cannot listen on 127.0.0.1:{port}", ended.Error);
    }
}
