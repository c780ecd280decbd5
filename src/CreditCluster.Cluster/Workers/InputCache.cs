using Akka.Actor;
using CreditCluster.Cluster.Wire;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Workers;

/// <summary>Fetches a node's inputs, and keeps those that a job's units share while the job needs them.</summary>
internal sealed class InputCache : HandlerActor, IWithTimers
{
    /// <summary>The limit on pieces in transit. More would hold up the heartbeats that share the connection.</summary>
    private const int MaxPiecesInTransit = 8;

    private readonly Dictionary<string, Entry> entries = [];
    private readonly Dictionary<(IActorRef Worker, ulong Ticket), NeedInputs> waiting = [];
    private readonly Timing timing;

    public InputCache(Timing timing)
    {
        this.timing = timing;
        Receive<NeedInputs>(OnNeedInputs);
        Receive<Chunk>(OnChunk);
        Receive<ForgetInputs>(Forget);
        Receive<Sweep>(_ => Evict());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Sweep), new Sweep(), timing.UnitLease);

    private void OnNeedInputs(NeedInputs need)
    {
        foreach (var (index, id) in need.Blobs.Index())
        {
            if (!entries.TryGetValue(id, out var entry))
            {
                entry = new Entry();
                entries[id] = entry;
            }

            entry.Job = need.Job;
            entry.IsShared |= index < need.Shared.Count;
            entry.LastRequested = Now;
            if (entry.Blob is null && Now >= entry.RetryAt)
            {
                entry.NextPiece = 0;
                FetchPieces(id, entry, need.Source, entry.Pieces.Count is null ? 1 : MaxPiecesInTransit);
            }
        }

        waiting[(Sender, need.Ticket)] = need;
        AnswerWaiting();
    }

    /// <summary>Asks the source for up to <paramref name="pieces"/> of the pieces that are still missing.</summary>
    private void FetchPieces(string id, Entry entry, IActorRef source, int pieces)
    {
        entry.RetryAt = Now + timing.Heartbeat;
        for (; pieces > 0 && entry.NextPiece < (entry.Pieces.Count ?? 1); entry.NextPiece++)
        {
            if (entry.Pieces.Has(entry.NextPiece))
                continue;

            source.Tell(new Fetch { Job = entry.Job, Blob = id, Index = entry.NextPiece });
            pieces--;
        }
    }

    private void OnChunk(Chunk chunk)
    {
        if (entries.GetValueOrDefault(chunk.Blob) is not { Blob: null } entry || entry.Pieces.Has(chunk.Piece.Index))
            return;

        try
        {
            AddPiece(chunk, entry);
        }
        catch (OutOfMemoryException error)
        {
            entries.Remove(chunk.Blob);
            foreach (var (key, _) in waiting.Where(pair => pair.Value.Blobs.Contains(chunk.Blob)))
            {
                key.Worker.Tell(new InputsTooLarge(key.Ticket, error));
                waiting.Remove(key);
            }
        }
    }

    private void AddPiece(Chunk chunk, Entry entry)
    {
        var isFirst = entry.Pieces.Count is null;
        if (entry.Pieces.Add(chunk.Piece) is not { } bytes)
        {
            FetchPieces(chunk.Blob, entry, Sender, isFirst ? MaxPiecesInTransit : 1);
            return;
        }

        // Damaged bytes would have another hash, and so be fetched again.
        entry.Pieces = new Pieces();
        var blob = new Blob(bytes);
        if (blob.Id != chunk.Blob)
            return;

        entry.Blob = blob;
        AnswerWaiting();
    }

    /// <summary>Answers each request whose inputs are all here, and lets go of the inputs that are not kept.</summary>
    private void AnswerWaiting()
    {
        foreach (var (key, need) in waiting)
        {
            if (need.Blobs.Any(id => entries.GetValueOrDefault(id)?.Blob is null))
                continue;

            waiting.Remove(key);
            var blobs = need.Blobs.Distinct().ToDictionary(id => id, id => entries[id].Blob!);
            key.Worker.Tell(new InputsReady(need.Ticket, blobs));
            foreach (var id in need.Own.Except(waiting.Values.SelectMany(other => other.Own)))
            {
                if (!entries[id].IsShared)
                    entries.Remove(id);
            }
        }
    }

    private void Forget(ForgetInputs forget)
    {
        Remove(entry => forget.Jobs.Contains(entry.Job));
        if (forget.ReturnsMemory)
            NodeMemory.ReturnUnused();
    }

    private void Evict()
    {
        waiting.Clear();
        Remove(entry => Now - entry.LastRequested > (entry.IsShared ? timing.InputLifetime : timing.UnitLease));
    }

    private void Remove(Func<Entry, bool> isUnwanted)
    {
        foreach (var (id, _) in entries.Where(pair => isUnwanted(pair.Value)))
            entries.Remove(id);
    }

    /// <summary>One input, complete or still being fetched.</summary>
    private sealed class Entry
    {
        /// <summary>The job that last asked for the input.</summary>
        public string Job { get; set; } = "";

        public bool IsShared { get; set; }

        /// <summary>The input; null until all its pieces have arrived.</summary>
        public Blob? Blob { get; set; }

        public Pieces Pieces { get; set; } = new();

        public int NextPiece { get; set; }

        /// <summary>When the missing pieces are taken to be lost, and may be asked for again.</summary>
        public TimeSpan RetryAt { get; set; }

        /// <summary>When a worker last asked for the input.</summary>
        public TimeSpan LastRequested { get; set; }
    }

    private sealed record Sweep;
}
