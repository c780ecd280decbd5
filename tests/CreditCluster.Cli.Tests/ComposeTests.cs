using System.Text.RegularExpressions;
using Xunit.Abstractions;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace CreditCluster.Cli.Tests;

/// <summary>
/// Runs the commands and environments of docker-compose.yml as plain processes. Only what a container engine would provide is
/// replaced: its names, ports and volumes.
/// </summary>
public sealed class ComposeTests(ITestOutputHelper output) : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly List<RunningProgram> started = [];

    public void Dispose()
    {
        started.ForEach(program => output.WriteLine(program.Error));
        started.ForEach(program => program.Dispose());
        folder.Dispose();
    }

    [SkippableFact]
    public async Task The_compose_file_makes_a_cluster_that_gives_the_local_result()
    {
        using var store = new Postgres();
        var (http, job) = (FreePort.Next(), LongJob.Lehman(20_000));
        var services = Read(new()
        {
            [@"Host=postgres;Port=5432;Database=\w+;Username=\w+;Password=\$\{\w+\}"] =
                $"Host={store.Connection.Host};Port={store.Connection.Port};Database={store.Connection.Database};" +
                $"Username={store.Connection.Username};Password=secret",
            [@"\$\{\w+:\?[^}]*\}"] = "secret",
            [@"\$\{\w+:-([^}]*)\}"] = "$1",
            ["(?<=--host, )coordinator|coordinator(?=:4053)|0\\.0\\.0\\.0"] = "127.0.0.1",
            ["4053"] = $"{FreePort.Next()}",
            ["4080"] = $"{http}",
            ["(?<=, )/certs"] = folder.Path,
            ["(?<=, )/tls"] = folder["node"],
        });

        // Every "up" runs it again.
        Assert.Equal(0, (await Start(services["certificates"]).EndAsync()).ExitCode);
        Assert.Equal(0, (await Start(services["certificates"]).EndAsync()).ExitCode);
        Array.ForEach(["worker", "worker", "coordinator"], name => Start(services[name]));

        using var api = new NodeApi($"http://127.0.0.1:{http}");
        api.Http.DefaultRequestHeaders.Add("Authorization", "Bearer secret");
        await Eventually.HoldsAsync(async () => await api.NodesUpAsync() == 3);
        var ended = await RunningProgram.RunAsync(
            ["submit", "-", "--server", api.Url, "--wait", "--json"], job, ["CREDITCLUSTER_TOKEN=secret"]);
        Assert.Equal((await LongJob.RunLocallyAsync(job)).Fingerprint, ended.Fingerprint);
    }

    /// <param name="replacements">By regular expression.</param>
    private static Dictionary<string, Service> Read(OrderedDictionary<string, string> replacements)
    {
        var text = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docker-compose.yml"));
        text = replacements.Aggregate(text, (sofar, replacement) => Regex.Replace(sofar, replacement.Key, replacement.Value));
        var yaml = new DeserializerBuilder().WithCaseInsensitivePropertyMatching().IgnoreUnmatchedProperties().Build();
        return yaml.Deserialize<ComposeFile>(new MergingParser(new Parser(new StringReader(text)))).Services;
    }

    private RunningProgram Start(Service service)
    {
        started.Add(new RunningProgram(service.Command, service.Environment.Select(pair => $"{pair.Key}={pair.Value}"), folder.Path));
        return started[^1];
    }

    private sealed class ComposeFile
    {
        public Dictionary<string, Service> Services { get; set; }
    }

    private sealed class Service
    {
        public string[] Command { get; set; }

        public Dictionary<string, string> Environment { get; set; } = [];
    }
}
