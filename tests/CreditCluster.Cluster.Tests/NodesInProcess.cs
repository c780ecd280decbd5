using System.Collections.Concurrent;
using System.Net;
using CreditCluster.Cluster.Hosting;
using CreditCluster.Cluster.Storage;
using CreditCluster.Cluster.Workers;
using Microsoft.Extensions.Logging;

namespace CreditCluster.Cluster.Tests;

/// <summary>Whole nodes in this process, over real sockets and at a fast beat. They share one store and one log.</summary>
internal sealed class NodesInProcess : ILoggerFactory, ILogger, IAsyncDisposable
{
    public static readonly Timing Fast = new(TimeSpan.FromMilliseconds(150));

    private readonly ScratchFolder folder = new();
    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentQueue<string> entries = [];
    private readonly List<Task> running = [];

    public string Text => string.Join('\n', entries);

    public ClusterNode Coordinator(int port, params int[] seeds) => Start(port, seeds, threads: 0, StoreLocation.Parse(folder["store.db"]));

    public ClusterNode Worker(int port, params int[] seeds) => Start(port, seeds, threads: 1, store: null);

    /// <summary>Waits for a fact about a node, which may be between two actor systems or without its lease meanwhile.</summary>
    public Task EventuallyAsync(Func<Task<bool>> fact) => Eventually.HoldsAsync(
        async () =>
        {
            try
            {
                return await fact();
            }
            catch (UnavailableException)
            {
                return false;
            }
        },
        $"a fact about these nodes, whose log began:\n{Text}");

    public Task SubmitAsync(ClusterNode coordinator, string shape) => EventuallyAsync(async () =>
        (await coordinator.Jobs.SubmitAsync("job", HashWorkload.Job(shape), name: null, priority: 0)).Job is not null);

    public Task AwaitResultAsync(ClusterNode coordinator, string shape) => EventuallyAsync(async () =>
        (await coordinator.Jobs.ResultAsync("job")).Json?.ToArray().SequenceEqual(HashWorkload.Expected(shape)) == true);

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await Task.WhenAll(running);
        stop.Dispose();
        folder.Dispose();
    }

    void IDisposable.Dispose()
    {
    }

    void ILoggerFactory.AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    ILogger ILoggerFactory.CreateLogger(string categoryName) => this;

    IDisposable ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    void ILogger.Log<TState>(LogLevel level, EventId id, TState state, Exception error, Func<TState, Exception, string> format) =>
        entries.Enqueue(format(state, error));

    private ClusterNode Start(int port, int[] seeds, int threads, StoreLocation store)
    {
        DnsEndPoint[] join = [.. seeds.Select(seed => new DnsEndPoint("127.0.0.1", seed))];
        var options = new NodeOptions("127.0.0.1", port, join, threads, store) { Timing = Fast };
        var node = new ClusterNode(options, new HashWorkload(), this);
        running.Add(node.RunAsync(new Build("1.0", "aa"), stop.Token));
        return node;
    }
}
