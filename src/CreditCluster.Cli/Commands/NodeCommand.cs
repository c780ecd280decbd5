using System.CommandLine;
using CreditCluster.Cli.Shell;
using CreditCluster.Cluster;
using CreditCluster.Server;
using CreditCluster.Server.Settings;

namespace CreditCluster.Cli.Commands;

/// <summary>The <c>node</c> command: runs a node of a cluster.</summary>
internal sealed class NodeCommand : Command
{
    private const string Help = """
        Run a node of a cluster until Ctrl-C or SIGTERM.

        With no options it is both coordinator and worker, on loopback, with an SQLite store.

        Examples:
          creditcluster node
          creditcluster node --roles worker --join 127.0.0.1:4053

        Flags win over CREDITCLUSTER_* variables, which win over config/node.json. That file describes every setting.
        """;

    private readonly Option<string> config =
        new("--config") { Description = "A file like config/node.json.", HelpName = "FILE" };

    private readonly Option<bool> insecure =
        new("--insecure") { Description = "Allow listening beyond loopback without TLS or a token." };

    private readonly Option<string[]> join =
        new("--join") { Description = "A coordinator to join. Repeat it for several.", HelpName = "HOST:PORT" };

    /// <summary>
    /// The options that are passed on as text. They are checked with the other sources of settings, so that all
    /// problems are listed together.
    /// </summary>
    private readonly Option<string>[] settings =
    [
        Setting("--roles", "ROLES", "coordinator, worker, or coordinator,worker."),
        Setting("--host", "HOST", "The name or address by which other nodes reach this one. [default: 127.0.0.1]"),
        Setting("--port", "PORT", "The port for other nodes. [default: 4053; any free one for a worker]"),
        Setting("--http", "URL", $"Where to serve the API. [default: {NodeSettings.DefaultHttp}]"),
        Setting("--store", "STORE", "An SQLite file or a PostgreSQL connection. [default: creditcluster.db]"),
        Setting("--threads", "N", "Compute threads. [default: one for each processor]"),
        Setting("--tls", "FOLDER", "A folder from `creditcluster certificates`, for mutual TLS and HTTPS."),
    ];

    public NodeCommand()
        : base("node", Help)
    {
        Array.ForEach<Option>([.. settings, join, config, insecure], Add);
        SetAction(RunAsync);
    }

    private static Option<string> Setting(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var flags = settings.Where(option => parsed.GetValue(option) is not null)
            .ToDictionary(option => option.Name.TrimStart('-'), parsed.GetRequiredValue);
        if (parsed.GetValue(join) is { Length: > 0 } seeds)
            flags["join"] = string.Join(',', seeds);

        if (parsed.GetValue(insecure))
            flags["insecure"] = bool.TrueString;

        try
        {
            await NodeHost.RunAsync(NodeSettings.Load(parsed.GetValue(config), flags), cancellation);
        }
        catch (Exception error) when (error is NodeStartException or NodeRefusedException)
        {
            var exitCode = error is NodeStartException ? ExitCode.Invalid : ExitCode.Unreachable;
            throw new CommandException(exitCode, error.Message);
        }
    }
}
