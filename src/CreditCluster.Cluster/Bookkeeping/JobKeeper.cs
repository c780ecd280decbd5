using System.Diagnostics;
using Akka.Actor;
using Akka.Event;
using CreditCluster.Cluster.Storage;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Bookkeeping;

/// <summary>
/// Owns one unfinished job on behalf of the ledger. It loads the job and its checkpoint, has the coordinator run the
/// job, and saves further checkpoints and the result.
/// </summary>
/// <remarks>
/// A store operation that fails is retried. If the store stays down, the ledger stops, and its keepers stop with it.
/// </remarks>
internal sealed class JobKeeper : ReceiveActor, IWithTimers
{
    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly Uploads uploads = Uploads.Of(Context.System);
    private readonly HeapFailures heapFailures = new();
    private readonly JobRecord job;
    private readonly long term;
    private readonly IActorRef coordinator;
    private readonly BlobStore blobs;
    private readonly Timing timing;
    private JobProgress progress;
    private bool hasFinished;
    private bool waitsForStore;
    private bool isHeld;
    private bool isAlone;

    public JobKeeper(JobRecord job, long term, IActorRef coordinator, BlobStore blobs, Timing timing)
    {
        this.job = job;
        this.term = term;
        this.coordinator = coordinator;
        this.blobs = blobs;
        this.timing = timing;
        progress = new JobProgress(job.Id, Done: 0);

        ReceiveAsync<RunJob>(run => RunOrRetryAsync(run, StartAsync));
        Receive<HoldJob>(_ => Hold());
        Receive<Isolation>(isolation => { isAlone = isolation.IsAlone; });
        Receive<JobProgress>(OnProgress);
        Receive<TakeCheckpoint>(coordinator.Tell);
        ReceiveAsync<JobCheckpoint>(checkpoint => RunOrRetryAsync(checkpoint, () => SaveAsync(checkpoint)));
        Receive<JobFinished>(finished => finished.MayRetry, _ => RetryOrFailForMemory(new RunJob()));
        ReceiveAsync<JobFinished>(finished => RunOrRetryAsync(finished, () => CompressAsync(finished.Outcome)));
        ReceiveAsync<UnsavedResult>(result => RunOrRetryAsync(result, () => SaveAsync(result)));
        ReceiveAsync<EndRecorded>(recorded => RunOrRetryAsync(recorded, CleanUpAndStopAsync));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PostStop() => coordinator.Tell(new StopJob(job.Id));

    private async Task StartAsync()
    {
        isHeld = false;
        if (hasFinished)
            return;

        if (Probation.CauseToFail(job) is { } cause)
        {
            FailForMemory(cause);
            return;
        }

        if (await blobs.TakeJobAsync(job.Key) is not { } body)
        {
            Self.Tell(new JobFinished(job.Id, Outcome.Failure("jobLost", "the job's body is not in the store")));
            return;
        }

        var checkpoint = await blobs.LoadBytesAsync(BlobKind.Progress, job.Key);
        progress = new JobProgress(job.Id, Done: 0);
        coordinator.Tell(new StartJob(job.Id, body, job.Priority, checkpoint, Serial: job.Key));
    }

    private void RetryOrFailForMemory(object message)
    {
        log.Warning("The coordinator ran out of memory on job {JobId}", job.Id);
        var wasAlone = isAlone && !uploads.AreUnderWay;
        if (heapFailures.Add(progress.Done, wasAlone) && message is not EndRecorded)
        {
            FailForMemory($"the coordinator ran out of memory {heapFailures.Count} times on this job");
            return;
        }

        Context.Parent.Tell(new TrialNeeded(job.Id, heapFailures.NeedsTrial));

        // A held job is started again by the ledger.
        if (!isHeld || message is not RunJob)
            RetryLater(message);
    }

    private void FailForMemory(string cause)
    {
        var message = $"{cause}; give the coordinator more memory, or split the job";
        Self.Tell(new JobFinished(job.Id, Outcome.Failure("outOfMemory", message)));
    }

    private void Hold()
    {
        isHeld = true;
        Timers.Cancel(typeof(RunJob));
        coordinator.Tell(new StopJob(job.Id));
    }

    private void OnProgress(JobProgress latest)
    {
        if (latest.IsPlanned && !progress.IsPlanned)
            ScheduleCheckpoint(CheckpointSpacing.First(job, timing));

        progress = latest;
        Context.Parent.Tell(latest);
    }

    private async Task SaveAsync(JobCheckpoint checkpoint)
    {
        if (hasFinished)
            return;

        var cost = Stopwatch.StartNew();
        if (checkpoint.Bytes is { } bytes)
        {
            await blobs.SaveAsync(BlobKind.Progress, job.Key, term, bytes);
            Context.Parent.Tell(new CheckpointSaved(job.Id, progress.Done));
            EndTrialIfPassed();
        }

        ScheduleCheckpoint(CheckpointSpacing.After(cost.Elapsed, timing));
    }

    private void EndTrialIfPassed()
    {
        if (heapFailures.EndsTrial(progress.Done))
            Context.Parent.Tell(new TrialNeeded(job.Id, IsNeeded: false));
    }

    /// <summary>Compresses the result once, so that it takes less memory while a failing store is retried.</summary>
    private async Task CompressAsync(Outcome outcome)
    {
        hasFinished = true;
        Timers.CancelAll();
        var json = await Task.Run(() =>
        {
            Garbage.CollectIfLarge(outcome.Parts.TotalLength());
            return CompressedBlob.Of(outcome.Parts);
        });
        Self.Tell(new UnsavedResult(json, new ResultSaved(job, outcome.Status.ToEnding(), FailureCause.Of(outcome))));
    }

    private async Task SaveAsync(UnsavedResult result)
    {
        if (!waitsForStore)
            Garbage.CollectIfLarge(result.Json.Length);

        await blobs.SaveAsync(BlobKind.Result, job.Key, term, result.Json);
        Context.Parent.Tell(result.Report);
    }

    private async Task CleanUpAndStopAsync()
    {
        hasFinished = true;
        await blobs.DeleteAsync(BlobKind.Progress, job.Key);
        Context.Stop(Self);
    }

    /// <summary>
    /// Schedules the next checkpoint. Called only once the previous checkpoint is saved, so that a slow store is not
    /// flooded.
    /// </summary>
    private void ScheduleCheckpoint(TimeSpan delay) =>
        Timers.StartSingleTimer(nameof(TakeCheckpoint), new TakeCheckpoint(job.Id), delay);

    /// <summary>
    /// Handles a message with the given step. If the store or the memory fails, the message is delivered again later.
    /// Any other exception fails the job, unless its result is already made.
    /// </summary>
    private async Task RunOrRetryAsync(object message, Func<Task> step)
    {
        try
        {
            await step();
            if (waitsForStore)
                Context.Parent.Tell(new StoreWait(job.Id, Reason: null));

            waitsForStore = false;
        }
        catch (Exception error) when (error.IsOutOfMemory())
        {
            RetryOrFailForMemory(message);
        }
        catch (UnavailableException error)
        {
            log.Warning("Job {JobId} waits, because {Cause}", job.Id, error.Message);
            waitsForStore = true;
            Context.Parent.Tell(new StoreWait(job.Id, error.WaitingReason));
            RetryLater(message);
        }
        catch (InvalidDataException error)
        {
            var damaged = Outcome.Failure("jobLost", $"the job's rows in the store are damaged: {error.Message}");
            Self.Tell(new JobFinished(job.Id, damaged));
        }
        catch (Exception error)
        {
            // A keeper that Akka restarted would never be told to run its job again.
            log.Error(error, "The coordinator failed on job {JobId}", job.Id);
            if (message is UnsavedResult or EndRecorded)
                RetryLater(message);
            else
                Self.Tell(JobFinished.Threw(job.Id, error));
        }
    }

    private void RetryLater(object message) =>
        Timers.StartSingleTimer(message.GetType(), message, timing.CheckpointInterval);

    private sealed record UnsavedResult(CompressedBlob Json, ResultSaved Report);
}
