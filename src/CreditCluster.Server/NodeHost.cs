using CreditCluster.Cluster;
using CreditCluster.Cluster.Hosting;
using CreditCluster.Jobs.Planning;
using CreditCluster.Server.Http;
using CreditCluster.Server.Settings;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace CreditCluster.Server;

/// <summary>Runs a node in this process: its cluster member, its log and its web server.</summary>
public static partial class NodeHost
{
    /// <summary>The large jobs that a coordinator can read together without delaying its actors.</summary>
    private const int JobsReadAtOnce = 3;

    private const int ActorThreads = 2;

    /// <summary>Starts the node, and runs it until it is stopped.</summary>
    /// <exception cref="NodeStartException">An address or the store cannot be used.</exception>
    /// <exception cref="NodeRefusedException">The coordinator has another build.</exception>
    public static async Task RunAsync(NodeSettings settings, CancellationToken stop)
    {
        // Reading a large job takes a thread for each core. Actors share the pool, and must not wait for it to grow.
        ThreadPool.GetMinThreads(out _, out var completionThreads);
        ThreadPool.SetMinThreads(JobsReadAtOnce * Environment.ProcessorCount + ActorThreads, completionThreads);
        NativeAllocator.ReturnLargeBlocks();

        using var loggers = LoggerFactory.Create(logging => ConfigureLog(logging, settings));
        var workload = new PricingWorkload();
        var node = new ClusterNode(settings.Node, workload, loggers);

        // HTTP comes first, so that a node whose port is taken fails before it has joined or taken the lease.
        await using var web = settings.Http is null
            ? null
            : await WebServer.StartAsync(settings, node, workload, loggers);
        var log = loggers.CreateLogger(typeof(NodeHost));
        if (settings.Http is { } url)
            LogServing(log, url);

        await node.RunAsync(stop);
        if (web is not null)
            await web.StopAsync(CancellationToken.None);
    }

    private static void ConfigureLog(ILoggingBuilder logging, NodeSettings settings)
    {
        static void UseUtcTimestamps(ConsoleFormatterOptions options)
        {
            options.TimestampFormat = "yyyy-MM-ddTHH:mm:ss.fffZ";
            options.UseUtcTimestamp = true;
        }

        // Libraries log nothing below a warning, unless the node is being debugged.
        var isDebug = settings.LogLevel <= LogLevel.Debug;
        var libraryLevel = isDebug || settings.LogLevel > LogLevel.Warning ? settings.LogLevel : LogLevel.Warning;
        logging.SetMinimumLevel(libraryLevel)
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
            logging.AddJsonConsole(UseUtcTimestamps);
            return;
        }

        logging.AddSimpleConsole(console =>
        {
            UseUtcTimestamps(console);
            console.TimestampFormat += " ";
            console.SingleLine = true;
        });
    }

    [LoggerMessage(LogLevel.Information, "Serving {Url}")]
    private static partial void LogServing(ILogger log, Uri url);
}
