using System.Diagnostics;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Dispatch;
using Akka.Event;
using Microsoft.Extensions.Logging;
using LogLevel = Microsoft.Extensions.Logging.LogLevel;

namespace CreditCluster.Cluster.Hosting;

internal sealed class LoggingSetup(ILoggerFactory loggers) : Setup
{
    public ILoggerFactory Loggers => loggers;
}

/// <summary>Takes what Akka would print to standard output while it starts and stops.</summary>
internal sealed class SilentLogger : MinimalLogger
{
    protected override void Log(object message)
    {
    }
}

/// <summary>Passes Akka's log to the host's, with each message's named values, such as a job's id, as properties.</summary>
internal sealed class LoggerBridge : ReceiveActor, IRequiresMessageQueue<ILoggerMessageQueueSemantics>
{
    /// <summary>Akka repeats a complaint every second while a peer is away. Each is logged once in this time.</summary>
    private static readonly TimeSpan Repeat = TimeSpan.FromMinutes(1);

    private readonly HashSet<string> recent = [];
    private readonly Stopwatch recentFor = Stopwatch.StartNew();
    private readonly ILoggerFactory loggers = Context.System.Settings.Setup.Get<LoggingSetup>().Value.Loggers;

    public LoggerBridge()
    {
        Receive<InitializeLogger>(_ => Sender.Tell(new LoggerInitialized()));
        Receive<LogEvent>(Write);
    }

    private void Write(LogEvent entry)
    {
        var level = entry switch
        {
            Error => LogLevel.Error,
            Warning => LogLevel.Warning,
            Info => LogLevel.Information,
            _ => LogLevel.Debug,
        };

        var category = entry.LogClass.FullName ?? nameof(Akka);
        var logger = loggers.CreateLogger(category);
        if (!logger.IsEnabled(level))
            return;

        var isOurs = category.StartsWith(nameof(CreditCluster), StringComparison.Ordinal);
        List<KeyValuePair<string, object>> properties = isOurs && entry.Message is LogMessage message ? [.. message.GetProperties()] : [];

        // Akka's own exceptions say that a peer or the store is away. Their stack traces say nothing more.
        var text = $"{entry.Message}".Split("\n   at ")[0];
        if (!isOurs && entry.Cause?.GetBaseException().Message is { } cause && !text.Contains(cause, StringComparison.Ordinal))
            text += $" ({cause})";

        if (isOurs || IsNews(text))
            logger.Log(level, default, new Line(text, properties), isOurs ? entry.Cause : null, (line, _) => line.ToString());
    }

    private bool IsNews(string text)
    {
        if (recentFor.Elapsed > Repeat)
        {
            recent.Clear();
            recentFor.Restart();
        }

        return recent.Add(text);
    }

    /// <summary>A JSON log writes out a state's text beside its properties, unless that text is the message.</summary>
    private sealed class Line(string text, IEnumerable<KeyValuePair<string, object>> properties)
        : List<KeyValuePair<string, object>>(properties)
    {
        public override string ToString() => text;
    }
}
