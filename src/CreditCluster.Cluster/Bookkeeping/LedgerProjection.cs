using CreditCluster.Cluster.Storage;
using CreditCluster.Cluster.Wire;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Bookkeeping;

/// <summary>
/// The state that results from the ledger's events, together with the progress of unfinished jobs, which is not
/// persisted.
/// </summary>
internal sealed class LedgerProjection
{
    /// <summary>The most characters of a reason, so that a page of jobs fits one network frame.</summary>
    private const int MaxReasonLength = 300;

    private readonly Dictionary<string, JobRecord> byId = [];
    private readonly SortedList<long, JobRecord> byKey = [];
    private readonly Dictionary<string, JobProgress> unfinished = [];

    /// <summary>For each job that waits for the store, the reason.</summary>
    private readonly Dictionary<string, string> storeWaits = [];

    /// <summary>For each key that belongs to no job, the time after which its blobs may be deleted.</summary>
    private readonly Dictionary<long, long> sweepAfter = [];

    private long unfinishedBytes;

    /// <summary>The unfinished jobs, in no particular order.</summary>
    public IEnumerable<JobRecord> Unfinished => unfinished.Keys.Select(id => byId[id]);

    /// <summary>The coordinator's size as last recorded, while its memory is growing; otherwise 0.</summary>
    public long GrowingBytes { get; private set; }

    /// <summary>When the latest failed job ended, in Unix milliseconds; 0 if there is none.</summary>
    public long LastFailure =>
        byKey.Values.Where(job => job.End?.Ending == Ending.Failed).Max(job => (long?)job.End.Time) ?? 0;

    /// <summary>Cuts a reason to the length that a job's state may have.</summary>
    public static string Shorten(string reason) => reason.Length > MaxReasonLength
        ? string.Concat(reason.EnumerateRunes().Take(MaxReasonLength)) + "…"
        : reason;

    /// <summary>Applies an event of the journal, or a snapshot.</summary>
    public void Apply(object change)
    {
        switch (change)
        {
            case KeyReserved reserved:
                sweepAfter[reserved.Key] = reserved.SweepAfter;
                break;
            case JobSubmitted { Job: var job }:
                sweepAfter.Remove(job.Key);
                Add(job.Clone());
                break;
            case JobEnded ended:
                byId[ended.Id].End = ended;
                unfinished.Remove(ended.Id);
                storeWaits.Remove(ended.Id);
                unfinishedBytes -= byId[ended.Id].Bytes;
                break;
            case JobAdvanced advanced:
                byId[advanced.Id].Progress = advanced.Progress;
                byId[advanced.Id].Deaths = 0;
                byId[advanced.Id].DeathSizes.Clear();
                break;
            case JobAtRisk risk:
                byId[risk.Id].RiskIncarnation = risk.Incarnation;
                break;
            case JobOutOfRisk safe:
                byId[safe.Id].ClearRiskIncarnation();
                break;
            case MemoryGrowing growing:
                GrowingBytes = growing.Bytes;
                break;
            case LeaseHeld held:
                CountDeaths(held);
                break;
            case LeaseReleased:
                GrowingBytes = 0;
                foreach (var job in Unfinished)
                    job.ClearRiskIncarnation();

                break;
            case JobRemoved removed when byId.Remove(removed.Id, out var job):
                byKey.Remove(job.Key);
                sweepAfter[job.Key] = removed.SweepAfter;
                break;
            case KeySwept swept:
                sweepAfter.Remove(swept.Key);
                break;
            case LedgerState state:
                GrowingBytes = state.GrowingBytes;
                foreach (var job in state.Jobs)
                    Add(job);

                foreach (var (key, time) in state.SweepAfterByKey)
                    sweepAfter.Add(key, time);

                break;
        }
    }

    public LedgerState ToState() => new()
    {
        Jobs = { byKey.Values.Select(job => job.Clone()) },
        SweepAfterByKey = { sweepAfter },
        GrowingBytes = GrowingBytes,
    };

    public JobRecord? Find(string id) => byId.GetValueOrDefault(id);

    public void UpdateProgress(JobProgress progress)
    {
        if (unfinished.ContainsKey(progress.Id))
            unfinished[progress.Id] = progress;
    }

    public void UpdateStoreWait(StoreWait wait)
    {
        if (wait.Reason is null)
            storeWaits.Remove(wait.Id);
        else
            storeWaits[wait.Id] = wait.Reason;
    }

    /// <summary>True while an unfinished job is being loaded, planned, computed or assembled.</summary>
    public bool IsBusy(JobRecord job) =>
        !storeWaits.ContainsKey(job.Id) && unfinished[job.Id] is { IsPlanned: false } or { Reason: null };

    /// <summary>Answers a request that changes nothing; null for any other request.</summary>
    public Answer? Read(Request request) => request.KindCase switch
    {
        Request.KindOneofCase.List => List(request.List),
        Request.KindOneofCase.Find when Find(request.Find) is { } job => AnswerWith(Verdict.Done, job),
        Request.KindOneofCase.Find => AnswerWith(Verdict.NotFound),
        _ => null,
    };

    /// <summary>Returns the answer that says why the job cannot be added, or null if it can be.</summary>
    public Answer? RefusalOf(JobRecord job, QueuePolicy policy)
    {
        if (Find(job.Id) is { } existing)
            return AnswerWith(existing.Hash == job.Hash ? Verdict.Already : Verdict.Conflict, existing);

        var hasTooManyJobs = unfinished.Count >= policy.MaxJobs;
        var hasTooManyBytes = unfinished.Count > 0 && unfinishedBytes + job.Bytes > policy.MaxBytes;
        return hasTooManyJobs || hasTooManyBytes ? new Answer { Verdict = Verdict.Full } : null;
    }

    /// <summary>
    /// True if the key's reservation still holds, so that a body written under it has not been deleted.
    /// </summary>
    public bool IsReserved(long key, long now) => sweepAfter.GetValueOrDefault(key) > now;

    public Answer AnswerWith(Verdict verdict, params IEnumerable<JobRecord> jobs) =>
        new() { Verdict = verdict, Jobs = { jobs.Select(StateOf) } };

    public IEnumerable<JobRecord> EndedBefore(long time) => byKey.Values.Where(job => job.End?.Time < time);

    /// <summary>The keys whose blobs are due to be deleted.</summary>
    public IEnumerable<long> KeysToSweep(long now) =>
        sweepAfter.Where(pair => pair.Value <= now).Select(pair => pair.Key);

    /// <summary>Lists a page of jobs, newest first.</summary>
    private Answer List(Listing listing)
    {
        bool HasWantedStatus(JobRecord job) =>
            listing.Statuses.Count == 0 || listing.Statuses.Contains(Names.Of(StatusOf(job)));

        var newestFirst = Enumerable.Range(1, byKey.Count).Select(fromEnd => byKey.Values[^fromEnd]);
        var older = newestFirst.SkipWhile(job => job.Key >= listing.BeforeKey);
        return AnswerWith(Verdict.Done, older.Where(HasWantedStatus).Take(listing.Limit));
    }

    /// <summary>Counts a death against each job that was at risk under an earlier holder of the lease.</summary>
    private void CountDeaths(LeaseHeld successor)
    {
        var size = GrowingBytes;
        foreach (var job in Unfinished)
        {
            if (!job.HasRiskIncarnation || job.RiskIncarnation == successor.Incarnation)
                continue;

            job.Deaths++;
            job.ClearRiskIncarnation();
            GrowingBytes = 0;
            if (size > 0)
                job.DeathSizes.Add(size);
        }
    }

    private void Add(JobRecord job)
    {
        byId.Add(job.Id, job);
        byKey.Add(job.Key, job);
        if (job.End is not null)
            return;

        unfinished.Add(job.Id, new JobProgress(job.Id, Done: 0));
        unfinishedBytes += job.Bytes;
    }

    private JobStatus StatusOf(JobRecord job)
    {
        if (job.End is { } end)
            return end.Ending.ToStatus();

        return unfinished[job.Id].HasStarted || job.Progress > 0 ? JobStatus.Running : JobStatus.Queued;
    }

    /// <summary>The fraction that is done. Until a resumed job reports any, that is its saved progress.</summary>
    private double ProgressOf(JobRecord job) => job.End?.Ending switch
    {
        null => unfinished[job.Id].Done > 0 ? unfinished[job.Id].Done : job.Progress,
        Ending.Succeeded or Ending.Partial => 1,
        _ => 0,
    };

    private string? ReasonOf(JobRecord job) => job.End switch
    {
        null => storeWaits.GetValueOrDefault(job.Id) ?? unfinished[job.Id].Reason,
        { Ending: Ending.Failed, Cause: "" } => "its result has the cause",
        var end => end.Cause,
    };

    private JobState StateOf(JobRecord job)
    {
        var state = new JobState
        {
            Job = job.Clone(),
            Status = Names.Of(StatusOf(job)),
            Progress = ProgressOf(job),
            Reason = Shorten(ReasonOf(job) ?? ""),
        };

        // The cause travels once, as the reason.
        state.Job.End?.Cause = "";
        return state;
    }
}
