using Akka.Actor;
using Akka.Event;
using CreditCluster.Cluster.Leadership;
using CreditCluster.Cluster.Storage;
using CreditCluster.Cluster.Wire;
using CreditCluster.Work;
using Google.Protobuf;

namespace CreditCluster.Cluster.Bookkeeping;

/// <summary>
/// The active coordinator's persistent record of all jobs. It answers a request only once the change is stored, and
/// starts a <see cref="JobKeeper"/> for each unfinished job.
/// </summary>
internal sealed class Ledger : LeasedActor
{
    /// <summary>
    /// The limit on the jobs that expire, and on the keys that are swept, in one round of housekeeping. It keeps
    /// requests and the lease's renewal from queueing behind a great many writes.
    /// </summary>
    private const int HousekeepingBatch = 100;

    /// <summary>How long a key stays reserved: far longer than writing a job's body can take.</summary>
    private static readonly TimeSpan ReservationTime = TimeSpan.FromMinutes(10);

    private readonly LedgerProjection projection = new();
    private readonly JobStatistics statistics = JobStatistics.Of(Context.System);
    private readonly Keepers keepers;
    private readonly IActorRef coordinator;
    private readonly BlobStore blobs;
    private readonly QueuePolicy policy;
    private readonly Timing timing;
    private bool isSweeping;

    public Ledger(Lease lease, IActorRef coordinator, BlobStore blobs, QueuePolicy policy, Timing timing)
        : base(lease, timing)
    {
        this.coordinator = coordinator;
        this.blobs = blobs;
        this.policy = policy;
        this.timing = timing;
        keepers = new Keepers(Context, projection, KeeperOf, Write, lease.Holder.Incarnation, timing);

        Command<Request>(OnRequest);
        Command<JobProgress>(progress => keepers.IsSender(progress.Id), keepers.ReportProgress);
        Command<StoreWait>(wait => keepers.IsSender(wait.Id), projection.UpdateStoreWait);
        Command<CheckpointSaved>(saved => keepers.IsSender(saved.Id), Advance);
        Command<TrialNeeded>(trial => keepers.IsSender(trial.Id), keepers.SetTrial);
        Command<WatchMemory>(watch => keepers.RecordRisks(watch.Read()));
        Command<ResultSaved>(saved => keepers.IsSender(saved.Job.Id), Finish);
        Command<HousekeepingTick>(_ => DoHousekeeping());
        Command<Expired>(expired => IsCurrent(expired.Job), expired => Remove(expired.Job));
        Command<KeySwept>(swept => Write(swept));
        Command<SweepEnded>(_ => { isSweeping = false; });
    }

    private static long Now => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    protected override void Apply(object change) => projection.Apply(change);

    protected override IMessage TakeSnapshot() => projection.ToState();

    protected override void OnLeaseTaken()
    {
        Log.Info("This coordinator is active, with {Jobs} unfinished jobs", projection.Unfinished.Count());
        Timers.StartPeriodicTimer(nameof(HousekeepingTick), new HousekeepingTick(), timing.LeaderLease / 2);
        Timers.StartPeriodicTimer(nameof(WatchMemory), new WatchMemory(MemoryReading.Take), timing.Heartbeat / 10);
        blobs.Health.JournalWritten();
        var lastFailure = DateTimeOffset.FromUnixTimeMilliseconds(projection.LastFailure);
        statistics.Ended = statistics.Ended with { LastFailure = lastFailure };
        keepers.RunOrHoldAll();
    }

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr)
    {
        blobs.Health.JournalFailed(cause);
        base.OnPersistFailure(StoreHealth.RootOf(cause), @event, sequenceNr);
    }

    /// <summary>False if the job has been removed, even if a newer job has taken its id.</summary>
    private bool IsCurrent(JobRecord job) => projection.Find(job.Id)?.Key == job.Key;

    private void OnRequest(Request request)
    {
        switch (request.KindCase)
        {
            case Request.KindOneofCase.Reserve:
                Reserve(request.Reserve);
                break;
            case Request.KindOneofCase.Submit:
                Submit(request.Submit);
                break;
            case Request.KindOneofCase.List or Request.KindOneofCase.Find:
                Sender.Tell(projection.Read(request));
                break;
            case Request.KindOneofCase.Cancel:
                WithJob(request.Cancel, Cancel);
                break;
            case Request.KindOneofCase.Remove:
                WithJob(request.Remove, Delete);
                break;
        }
    }

    /// <summary>Acts on the job with this id, or replies that there is none.</summary>
    private void WithJob(string id, Action<JobRecord> act)
    {
        if (projection.Find(id) is { } job)
            act(job);
        else
            Reply(Verdict.NotFound);
    }

    private void Reply(Verdict verdict, params IEnumerable<JobRecord> jobs) =>
        Sender.Tell(projection.AnswerWith(verdict, jobs));

    /// <summary>The first step of a submission: reserves the key under which the job's body will be written.</summary>
    private void Reserve(JobRecord job)
    {
        var sweepAfter = Now + (long)ReservationTime.TotalMilliseconds;
        var reserved = new KeyReserved { Key = LastSequenceNr + 1, SweepAfter = sweepAfter };
        if (projection.RefusalOf(job, policy) is { } refusal)
            Sender.Tell(refusal);
        else
            Write(reserved, () => Sender.Tell(new Answer { Verdict = Verdict.Done, Key = reserved.Key }));
    }

    /// <summary>The second step of a submission: records a job whose body is in the store, and starts it.</summary>
    private void Submit(JobRecord job)
    {
        if (projection.RefusalOf(job, policy) is { } refusal)
        {
            Sender.Tell(refusal);
            return;
        }

        if (!projection.IsReserved(job.Key, Now))
        {
            Reply(Verdict.Unavailable);
            return;
        }

        Write(new JobSubmitted { Job = new JobRecord(job) { Submitted = Now } }, () =>
        {
            Log.Info("Job {JobId} was submitted with priority {Priority}", job.Id, job.Priority);
            Reply(Verdict.Done, projection.Find(job.Id)!);
            keepers.RunOrHold(projection.Find(job.Id)!);
        });
    }

    private Props KeeperOf(JobRecord job) =>
        Props.Create<JobKeeper>(job.Clone(), Lease.Term, coordinator, blobs, timing);

    /// <summary>Records a job's saved progress, which ends its trial if it was a suspect.</summary>
    private void Advance(CheckpointSaved saved)
    {
        var hadDeaths = projection.Find(saved.Id)!.Deaths > 0;
        Write(new JobAdvanced { Id = saved.Id, Progress = saved.Done }, hadDeaths ? keepers.RunOrHoldAll : null);
    }

    private void Finish(ResultSaved saved) =>
        End(saved.Job, saved.Ending, LedgerProjection.Shorten(saved.Cause), () => Sender.Tell(new EndRecorded()));

    private void Cancel(JobRecord job)
    {
        if (job.End is not null)
        {
            Reply(job.End.Ending == Ending.Cancelled ? Verdict.Already : Verdict.Conflict, job);
            return;
        }

        End(job, Ending.Cancelled, cause: "", then: () =>
        {
            coordinator.Tell(new StopJob(job.Id), keepers.Of(job));
            keepers.Of(job).Tell(new EndRecorded());
            Reply(Verdict.Done, job);
        });
    }

    private void End(JobRecord job, Ending ending, string cause, Action then) =>
        Write(new JobEnded { Id = job.Id, Ending = ending, Time = Now, Term = Lease.Term, Cause = cause }, () =>
        {
            if (ending == Ending.Failed)
                Log.Warning("Job {JobId} ended: {Status}, {Cause}", job.Id, Names.Of(JobStatus.Failed), cause);
            else
                Log.Info("Job {JobId} ended: {Status}", job.Id, Names.Of(ending.ToStatus()));

            statistics.Ended = statistics.Ended.With(projection.Find(job.Id)!);
            then();
            keepers.Release(job);
        });

    private void Delete(JobRecord job)
    {
        if (job.End is null)
            Reply(Verdict.Conflict, job);
        else
            Remove(job, () => Reply(Verdict.Done, job));
    }

    /// <summary>
    /// Removes a finished job. Its blobs are deleted a little later, when no write to them can still be in progress.
    /// </summary>
    private void Remove(JobRecord job, Action? then = null) =>
        Write(new JobRemoved { Id = job.Id, SweepAfter = Now + (long)timing.LeaderLease.TotalMilliseconds }, () =>
        {
            Log.Info("Job {JobId} was removed", job.Id);
            then?.Invoke();
        });

    /// <summary>Removes the jobs that are past their retention, and deletes the blobs that belong to no job.</summary>
    private void DoHousekeeping()
    {
        if (policy.Retention is { } retention)
        {
            var cutoff = Now - (long)retention.TotalMilliseconds;
            foreach (var job in projection.EndedBefore(cutoff).Take(HousekeepingBatch))
                Self.Tell(new Expired(job));
        }

        if (isSweeping)
            return;

        isSweeping = true;
        long[] keys = [.. projection.KeysToSweep(Now).Take(HousekeepingBatch)];
        _ = SweepAsync(keys, Self).PipeTo(Self, Self, success: () => new SweepEnded(), failure: _ => new SweepEnded());
    }

    private async Task SweepAsync(long[] keys, IActorRef self)
    {
        foreach (var key in keys)
        {
            var deletions = Enum.GetValues<BlobKind>().Select(kind => blobs.DeleteAsync(kind, key));
            await Task.WhenAll(deletions).ConfigureAwait(false);
            self.Tell(new KeySwept { Key = key });
        }
    }

    private sealed record HousekeepingTick;

    private sealed record Expired(JobRecord Job);

    private sealed record SweepEnded;
}
