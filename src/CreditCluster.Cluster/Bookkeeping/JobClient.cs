using System.Diagnostics;
using Akka.Actor;
using CreditCluster.Cluster.Storage;
using CreditCluster.Cluster.Wire;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Bookkeeping;

/// <summary>
/// Submits, finds, cancels and deletes the cluster's jobs from any coordinator node. A call that throws
/// <see cref="UnavailableException"/> may be repeated.
/// </summary>
public sealed class JobClient
{
    private const int MaxNameLength = 200;

    /// <summary>The number of jobs to ask for at once, so that the answer fits one network frame.</summary>
    private const int PageSize = 40;

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(100);

    private readonly IActorRef election;
    private readonly BlobStore blobs;

    internal JobClient(IActorRef election, BlobStore blobs)
    {
        this.election = election;
        this.blobs = blobs;
    }

    /// <summary>The jobs that this node has ended as the active coordinator.</summary>
    public EndedJobs Ended => JobStatistics.Of(blobs.System).Ended;

    /// <summary>The number of this node's store operations that have failed.</summary>
    public long StoreErrors => blobs.Health.Errors;

    /// <summary>Why this node cannot write to the journal; null if it knows of no such failure.</summary>
    public UnavailableException? StoreFailure =>
        blobs.Health.JournalFailure is { } cause ? new UnavailableException(StoreHealth.RootOf(cause)) : null;

    /// <inheritdoc cref="Uploads.Begin"/>
    public IDisposable BeginUpload() => Uploads.Of(blobs.System).Begin();

    /// <summary>
    /// Reserves a key, writes the job's body under it, and records the submission. When the reply is
    /// <see cref="Decision.Done"/>, the job is in the store.
    /// </summary>
    public async Task<Reply> SubmitAsync(string id, Blob job, string? name, int priority)
    {
        var shortName = string.Concat((name ?? "").EnumerateRunes().Take(MaxNameLength));
        var record = new JobRecord
        {
            Id = id,
            Name = shortName,
            Hash = job.Id,
            Bytes = job.Parts.TotalLength(),
            Priority = priority,
        };

        var reserved = await AskAsync(new Request { Reserve = record }).ConfigureAwait(false);
        if (reserved.Verdict != Verdict.Done)
            return ReplyOf(reserved);

        await blobs.SaveAsync(BlobKind.Job, reserved.Key, reserved.Key, job.Parts).ConfigureAwait(false);
        blobs.CacheJob(reserved.Key, job);
        var submission = new Request { Submit = new JobRecord(record) { Key = reserved.Key } };
        return await ReplyAsync(submission).ConfigureAwait(false);
    }

    public Task<Reply> FindAsync(string id) => ReplyAsync(new Request { Find = id });

    public Task<Reply> CancelAsync(string id) => ReplyAsync(new Request { Cancel = id });

    public Task<Reply> DeleteAsync(string id) => ReplyAsync(new Request { Remove = id });

    /// <summary>Lists jobs, newest first.</summary>
    /// <param name="before">Only jobs with a lower <see cref="JobInfo.Key"/> are listed.</param>
    public async Task<List<JobInfo>> ListAsync(JobStatus[] statuses, long before, int limit)
    {
        List<JobInfo> jobs = [];
        var isMore = true;
        while (isMore && jobs.Count < limit)
        {
            var listing = new Listing { BeforeKey = before, Limit = Math.Min(PageSize, limit - jobs.Count) };
            listing.Statuses.AddRange(statuses.Select(Names.Of));
            var page = await AskAsync(new Request { List = listing }).ConfigureAwait(false);
            jobs.AddRange(page.Jobs.Select(InfoOf));
            isMore = page.Jobs.Count == listing.Limit;
            before = jobs.LastOrDefault()?.Key ?? before;
        }

        return jobs;
    }

    /// <summary>Loads a job's result. A job that is unfinished or cancelled has none.</summary>
    /// <returns>The reply and, if the reply is <see cref="Decision.Done"/>, the result's JSON.</returns>
    public async Task<(Reply Reply, CompressedBlob? Json)> ResultAsync(string id)
    {
        var found = await AskAsync(new Request { Find = id }).ConfigureAwait(false);
        var reply = ReplyOf(found);
        if (found.Jobs.FirstOrDefault()?.Job is not { End: { Ending: not Ending.Cancelled } end } job)
            return (reply.Job is null ? reply : reply with { Decision = Decision.Conflict }, null);

        var json = await blobs.LoadAsync(BlobKind.Result, job.Key, end.Term).ConfigureAwait(false);
        return (json is null ? new Reply(Decision.NotFound, null) : reply, json);
    }

    /// <summary>Loads the job's JSON as it was submitted; null if the job has been removed.</summary>
    public Task<byte[]?> BodyAsync(JobInfo job) => blobs.LoadBytesAsync(BlobKind.Job, job.Key);

    /// <summary>Whether an active coordinator answers right now.</summary>
    public async Task<bool> IsAvailableAsync()
    {
        var answer = await TryAskAsync(new Request { Find = "" }, Timeout / 5).ConfigureAwait(false);
        return answer.Verdict != Verdict.Unavailable;
    }

    private static Reply ReplyOf(Answer answer)
    {
        var decision = answer.Verdict switch
        {
            Verdict.Done => Decision.Done,
            Verdict.Already => Decision.Already,
            Verdict.Conflict => Decision.Conflict,
            Verdict.Full => Decision.QueueFull,
            _ => Decision.NotFound,
        };

        return new Reply(decision, answer.Jobs.Select(InfoOf).FirstOrDefault());
    }

    private static JobInfo InfoOf(JobState state) => new(
        state.Job.Id,
        state.Job.Name is "" ? null : state.Job.Name,
        Names.All<JobStatus>()[state.Status],
        state.Progress,
        state.Reason is "" ? null : state.Reason,
        state.Job.Priority,
        DateTimeOffset.FromUnixTimeMilliseconds(state.Job.Submitted),
        state.Job.End is { } end ? DateTimeOffset.FromUnixTimeMilliseconds(end.Time) : null,
        state.Job.Key);

    private async Task<Reply> ReplyAsync(Request request) => ReplyOf(await AskAsync(request).ConfigureAwait(false));

    /// <summary>
    /// Asks the active coordinator, retrying for a few seconds in case one is just starting. While the store cannot be
    /// written, a request that changes nothing is answered from the store, and any other fails at once.
    /// </summary>
    private async Task<Answer> AskAsync(Request request)
    {
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed < Timeout)
        {
            var answer = await TryAskAsync(request, Timeout).ConfigureAwait(false);
            if (answer.Verdict != Verdict.Unavailable)
                return answer;

            if (StoreFailure is { } failure)
                return await ReadFromStoreAsync(request, failure).ConfigureAwait(false);

            await Task.Delay(RetryPause).ConfigureAwait(false);
        }

        throw await ProbeStoreAsync().ConfigureAwait(false) ?? new UnavailableException();
    }

    private async Task<Answer> ReadFromStoreAsync(Request request, UnavailableException failure)
    {
        if (request.KindCase is not (Request.KindOneofCase.Find or Request.KindOneofCase.List))
            throw failure;

        var ledger = await LedgerReader.ReadAsync(blobs.System, Timeout).ConfigureAwait(false);
        foreach (var job in ledger.Unfinished)
            ledger.UpdateStoreWait(new StoreWait(job.Id, failure.WaitingReason));

        return ledger.Read(request)!;
    }

    /// <summary>Reads a key that no job has, and returns the store's error if there is one soon.</summary>
    private async Task<UnavailableException?> ProbeStoreAsync()
    {
        Task probe = blobs.LoadAsync(BlobKind.Job, key: 0);
        await probe.WaitAsync(Timeout / 5).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return probe.Exception?.InnerException as UnavailableException;
    }

    private async Task<Answer> TryAskAsync(Request request, TimeSpan timeout)
    {
        try
        {
            return await election.Ask<Answer>(request, timeout).ConfigureAwait(false);
        }
        catch (Exception error) when (error is AskTimeoutException or OperationCanceledException)
        {
            return new Answer { Verdict = Verdict.Unavailable };
        }
    }
}
