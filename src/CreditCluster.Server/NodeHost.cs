using CreditCluster.Cluster;
using CreditCluster.Cluster.Hosting;
using CreditCluster.Jobs.Planning;
using CreditCluster.Server.Http;
using CreditCluster.Server.Settings;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace CreditCluster.Server;

/// <summary>A node as a process runs it: the cluster's member, its log and its web server.</summary>
public static partial class NodeHost
{
    /// <exception cref="NodeStartException">An address or the store cannot be used.</exception>
    /// <exception cref="NodeRefusedException">The coordinator has another build.</exception>
    public static async Task RunAsync(NodeSettings settings, CancellationToken stop)
    {
        using var loggers = LoggerFactory.Create(logging => ConfigureLog(logging, settings));
        var node = new ClusterNode(settings.Node, new PricingWorkload(), loggers);

        // HTTP comes first, so that a node whose port is taken fails before it has joined or taken the lease.
        await using var web = settings.Http is null ? null : await WebServer.StartAsync(settings, node, loggers);
        var log = loggers.CreateLogger(typeof(NodeHost));
        if (settings.Http is { } url)
            LogServing(log, url);

        await node.RunAsync(stop);
        await (web?.StopAsync(CancellationToken.None) ?? Task.CompletedTask);
    }

    private static void ConfigureLog(ILoggingBuilder logging, NodeSettings settings)
    {
        static void Stamp(ConsoleFormatterOptions options) =>
            (options.TimestampFormat, options.UseUtcTimestamp) = ("yyyy-MM-ddTHH:mm:ss.fffZ", true);

        var isDebug = settings.LogLevel <= LogLevel.Debug;
        logging.SetMinimumLevel(isDebug || settings.LogLevel > LogLevel.Warning ? settings.LogLevel : LogLevel.Warning)
            .AddFilter(nameof(CreditCluster), settings.LogLevel)
            .AddFilter("Akka.Cluster.JoinSeedNodeProcess", isDebug ? settings.LogLevel : LogLevel.None)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddConsole(console =>
            {
                // A log that nobody reads must not stop the node.
                console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
                console.LogToStandardErrorThreshold = LogLevel.Trace;
            });
        if (settings.LogFormat == LogFormat.Json)
        {
            logging.AddJsonConsole(Stamp);
            return;
        }

        logging.AddSimpleConsole(console =>
        {
            Stamp(console);
            (console.TimestampFormat, console.SingleLine) = (console.TimestampFormat + " ", true);
        });
    }

    [LoggerMessage(LogLevel.Information, "Serving {Url}")]
    private static partial void LogServing(ILogger log, Uri url);
}
