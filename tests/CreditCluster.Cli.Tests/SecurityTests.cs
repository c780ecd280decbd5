using Xunit.Abstractions;
using static CreditCluster.Testing.RunningProgram;

namespace CreditCluster.Cli.Tests;

public sealed class SecurityTests(ITestOutputHelper output) : IDisposable
{
    private const string Token = "CREDITCLUSTER_TOKEN=hunter2-hunter2";

    private readonly ProcessCluster cluster = new(output.WriteLine);

    public void Dispose() => cluster.Dispose();

    [Fact]
    public async Task A_node_with_another_authority_or_none_cannot_join_and_cannot_stop_a_member()
    {
        var (ours, theirs) = (await CertificatesAsync("ours"), await CertificatesAsync("theirs"));

        // The stranger trusts our authority too, so it is our side that has to refuse. It sits where our nodes dial.
        await File.AppendAllTextAsync($"{theirs}/ca.crt", await File.ReadAllTextAsync($"{ours}/ca.crt"));
        var stranger = cluster.Coordinator("--tls", theirs, "--store", "theirs.db");
        await Eventually.HoldsAsync(stranger.Api.IsReadyAsync);
        var coordinator = cluster.Coordinator("--tls", ours, "--store", "ours.db", "--join", stranger.Address);
        var member = cluster.Worker($"{stranger.Address},{coordinator.Address}", "--tls", ours);
        NodeProcess[] intruders = [cluster.Worker(coordinator.Address, "--tls", theirs), cluster.Worker(coordinator.Address)];
        await Eventually.HoldsAsync(() => intruders.All(node => node.Process.Error.Contains("Still trying to join")));

        var job = LongJob.Lehman(20_000);
        await Eventually.HoldsAsync(async () => await coordinator.Api.PutAsync("job", job) == System.Net.HttpStatusCode.OK);
        Assert.Equal((await LongJob.RunLocallyAsync(job)).Fingerprint, (string)(await coordinator.Api.ResultAsync("job"))["fingerprint"]);
        var members = (await coordinator.Api.GetAsync("v1/nodes")).AsArray().Select(node => (string)node["address"]);
        Assert.Equal(new[] { coordinator.Address, member.Address }.Order(), members.Order());
        Assert.All([coordinator, member], node => Assert.Contains("not from this cluster's authority", node.Process.Error));
        Assert.All([coordinator, member], node => Assert.DoesNotContain("joins afresh", node.Process.Error));
    }

    [Fact]
    public async Task HTTPS_needs_the_authority_and_the_token_and_logs_are_JSON_without_it()
    {
        var tls = await CertificatesAsync("ours");
        var url = $"https://localhost:{FreePort.Next()}";
        using var node = new RunningProgram(
            ["node", "--port", "0", "--http", url, "--tls", tls], [Token, "CREDITCLUSTER_LOG_LEVEL=debug"], cluster.Folder.Path);
        await Eventually.HoldsAsync(() => node.Error.Contains("This coordinator is active"));
        string[] trusted = ["--server", url, "--ca", $"{tls}/ca.crt"];

        Assert.Contains("is not trusted", (await RunAsync(["jobs", "--server", url], environment: [Token])).Error);
        Assert.Contains("HTTP 401", (await RunAsync(["jobs", .. trusted])).Error);
        Assert.Equal(0, (await RunAsync(["submit", "-", "--id", "night", "--wait", .. trusted], LongJob.Lehman(1000), [Token])).ExitCode);

        await Eventually.HoldsAsync(() => node.Error.Contains("Job night ended"));
        var log = node.Error.Split('\n', StringSplitOptions.TrimEntries)
            .Select(line => System.Text.Json.Nodes.JsonNode.Parse(line)).ToList();
        Assert.Contains(log, entry => (string)entry["State"]?["JobId"] == "night");
        Assert.DoesNotContain("hunter2", node.Error);
    }

    private async Task<string> CertificatesAsync(string name)
    {
        Assert.Equal(0, (await RunAsync(["certificates", cluster.Folder[name]])).ExitCode);
        return Path.Combine(cluster.Folder[name], "node");
    }
}
