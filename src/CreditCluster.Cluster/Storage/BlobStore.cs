using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Persistence;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Storage;

/// <summary>What a blob holds. The members' names are part of the store's keys.</summary>
internal enum BlobKind
{
    Job,
    Progress,
    Result,
}

/// <summary>
/// Stores jobs, checkpoints and results, which are too large for the journal, in the snapshot table. Any coordinator
/// can reach them there.
/// </summary>
/// <remarks>
/// Each lease term writes its own version of a blob, so a coordinator that has lost its lease cannot overwrite its
/// successor's version.
/// </remarks>
internal sealed class BlobStore(ActorSystem system)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan CacheTime = TimeSpan.FromSeconds(5);

    private readonly IActorRef snapshots = Persistence.Instance.Apply(system).SnapshotStoreFor("");

    /// <summary>The bodies of jobs that this node has just received, by key.</summary>
    private readonly ConcurrentDictionary<long, Blob> received = [];

    public ActorSystem System => system;

    public StoreHealth Health { get; } = new();

    public Task SaveAsync(BlobKind kind, long key, long term, ReadOnlyMemory<byte> bytes) =>
        SaveAsync(kind, key, term, parts: [bytes]);

    public async Task SaveAsync(BlobKind kind, long key, long term, IReadOnlyList<ReadOnlyMemory<byte>> parts)
    {
        var blob = await Task.Run(() => CompressedBlob.Of(parts)).ConfigureAwait(false);
        await SaveAsync(kind, key, term, blob).ConfigureAwait(false);
    }

    public Task SaveAsync(BlobKind kind, long key, long term, CompressedBlob blob)
    {
        var metadata = new SnapshotMetadata(NameOf(kind, key), term, DateTime.UtcNow);
        return AskAsync<SaveSnapshotSuccess>(new SaveSnapshot(metadata, blob.Row));
    }

    /// <summary>Returns the blob's latest version up to <paramref name="term"/>, or null if there is none.</summary>
    public async Task<CompressedBlob?> LoadAsync(BlobKind kind, long key, long term = long.MaxValue)
    {
        var request = new LoadSnapshot(NameOf(kind, key), new SnapshotSelectionCriteria(term), term);
        var found = await AskAsync<LoadSnapshotResult>(request).ConfigureAwait(false);
        return found.Snapshot?.Snapshot is Compressed row ? new CompressedBlob(row) : null;
    }

    /// <summary>Returns the blob's latest version, decompressed, or null if there is none.</summary>
    public async Task<byte[]?> LoadBytesAsync(BlobKind kind, long key) =>
        await LoadAsync(kind, key).ConfigureAwait(false) is { } blob
            ? await Task.Run(blob.ToArray).ConfigureAwait(false)
            : null;

    /// <summary>
    /// Keeps a saved job's body in memory for a few seconds. If this node then runs the job, it need not load the job
    /// again, and the workload knows the blob object that it has already parsed.
    /// </summary>
    public void CacheJob(long key, Blob job)
    {
        received[key] = job;
        _ = Task.Delay(CacheTime).ContinueWith(_ => received.TryRemove(key, out var _), TaskScheduler.Default);
    }

    /// <summary>Returns a job's body, from memory if it is cached; null if it is not in the store.</summary>
    public async Task<Blob?> TakeJobAsync(long key)
    {
        if (received.TryRemove(key, out var job))
            return job;

        return await LoadBytesAsync(BlobKind.Job, key).ConfigureAwait(false) is { } bytes ? new Blob(bytes) : null;
    }

    /// <summary>Deletes every version of the blob.</summary>
    public Task DeleteAsync(BlobKind kind, long key) =>
        AskAsync<DeleteSnapshotsSuccess>(new DeleteSnapshots(NameOf(kind, key), SnapshotSelectionCriteria.Latest));

    private static string NameOf(BlobKind kind, long key) => $"{Names.Of(kind)}/{key}";

    private UnavailableException Failure(Exception cause)
    {
        Health.CountError();
        return new UnavailableException(StoreHealth.RootOf(cause));
    }

    private async Task<T> AskAsync<T>(ISnapshotRequest request)
    {
        try
        {
            return await snapshots.Ask(request, Timeout).ConfigureAwait(false) switch
            {
                T success => success,
                SaveSnapshotFailure failure => throw Failure(failure.Cause),
                LoadSnapshotFailed failure => throw Failure(failure.Cause),
                DeleteSnapshotsFailure failure => throw Failure(failure.Cause),
                var other => throw new InvalidOperationException($"The snapshot store answered {other}."),
            };
        }
        catch (AskTimeoutException timeout)
        {
            throw Failure(timeout);
        }
    }
}
