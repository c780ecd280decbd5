using Akka.Actor;
using CreditCluster.Cluster.Aggregation;
using CreditCluster.Cluster.Wire;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Coordination;

/// <summary>
/// Runs jobs. It starts an aggregator for each job, and keeps the job's owner informed. Its
/// <see cref="WorkerTraffic"/> has the jobs' units computed.
/// </summary>
internal sealed class Coordinator : HandlerActor, IWithTimers
{
    private readonly Dictionary<string, RunningJob> jobs = [];
    private readonly CoordinatorMetrics metrics = new();
    private readonly IWorkload workload;
    private readonly Timing timing;
    private readonly string build;
    private readonly Dispatch dispatch;
    private readonly WorkerTraffic traffic;
    private SilentNodes silentNodes = new([]);

    /// <summary>Creates a coordinator with no jobs and no workers.</summary>
    /// <param name="workers">The shard region, which routes each <see cref="IForWorker"/> message.</param>
    /// <param name="build">This node's build. Progress that another build saved is not used.</param>
    public Coordinator(IActorRef workers, IWorkload workload, Timing timing, string build)
    {
        this.workload = workload;
        this.timing = timing;
        this.build = build;
        dispatch = new Dispatch(timing, (ulong)Random.Shared.NextInt64());
        traffic = new WorkerTraffic(Context, workers, dispatch, metrics, jobs, Finish);

        Receive<StartJob>(Start);
        Receive<StopJob>(stop => Sender.Equals(jobs.GetValueOrDefault(stop.Id)?.Owner), stop => Stop(stop.Id));
        Receive<TakeCheckpoint>(take => jobs.GetValueOrDefault(take.Id)?.Aggregator.Forward(take));
        Receive<GetCoordinatorLoad>(_ => Sender.Tell(MeasureLoad()));
        Receive<StageReady>(stage => IsFromAggregator(stage.Job), BeginStage);
        Receive<JobProgress>(progress => IsFromAggregator(progress.Id), OnProgress);
        Receive<JobFinished>(finished => IsFromAggregator(finished.Id), Finish);

        Receive<Offer>(traffic.OnOffer);
        Receive<SilentNodes>(nodes => silentNodes = nodes);
        Receive<Holding>(traffic.OnHolding);
        Receive<Done>(traffic.OnDone);
        Receive<DoneLocally>(done => traffic.Complete(done.Values));
        Receive<Failed>(traffic.OnFailed);
        Receive<Fetch>(traffic.OnFetch);
        Receive<Tick>(_ => OnTick());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(IActorRef workers, IWorkload workload, Timing timing, string build) =>
        Akka.Actor.Props.Create<Coordinator>(workers, workload, timing, build);

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), timing.Heartbeat);

    /// <summary>
    /// A local cluster restarts a coordinator that has thrown. It then knows no job, so the owners must not be left
    /// waiting. On a node it is stopped instead, and the ledger starts the jobs again.
    /// </summary>
    protected override void PreRestart(Exception reason, object message)
    {
        foreach (var (id, job) in jobs)
            job.Owner.Tell(JobFinished.Threw(id, reason));

        base.PreRestart(reason, message);
    }

    /// <summary>
    /// True if the sender is the job's present aggregator. A stopped job's aggregator may still have sent messages, and
    /// the job's id may be in use again.
    /// </summary>
    private bool IsFromAggregator(string job) => Sender.Equals(jobs.GetValueOrDefault(job)?.Aggregator);

    private void Start(StartJob job)
    {
        // A job that was deleted while it was being loaded may arrive after a newer job with the same id.
        if (jobs.GetValueOrDefault(job.Id)?.Serial > job.Serial)
            return;

        Stop(job.Id);
        var aggregator = Context.ActorOf(Aggregator.Props(job, workload, timing, build));
        jobs.Add(job.Id, new RunningJob(job, Sender, aggregator));
    }

    private void OnProgress(JobProgress progress)
    {
        var job = jobs[progress.Id];
        job.Report(job.Progress with { Done = progress.Done, HasStarted = true, Reason = null });
    }

    /// <summary>Tells each job's owner whether the job has started, and why it is waiting.</summary>
    private void ReportWaiting()
    {
        var hasWorkers = dispatch.Threads > 0;
        var highestPriority = dispatch.Backlogs
            .Where(backlog => backlog.HasWork)
            .Max(backlog => (int?)backlog.Priority);
        foreach (var (id, job) in jobs)
        {
            var isOutranked = job.Priority < highestPriority;
            var isServed = dispatch.BacklogOf(id) is { Load: > 0 } backlog
                && (!isOutranked || Now - backlog.LastDone < timing.StragglerDelay);
            string? reason = null;
            if (!hasWorkers)
                reason = silentNodes.ReasonToWait;
            else if (!isServed && isOutranked)
                reason = "waiting for jobs of higher priority";

            job.Report(job.Progress with { HasStarted = job.Progress.HasStarted || isServed, Reason = reason });
        }
    }

    private CoordinatorLoad MeasureLoad()
    {
        var running = jobs.Values.Count(job => job.Progress.HasStarted);
        return new CoordinatorLoad(
            IsActive: true,
            Queued: jobs.Count - running,
            running,
            dispatch.Threads,
            dispatch.UnitsInFlight,
            metrics.Retries,
            metrics.Nodes)
        {
            LostWorkers = dispatch.LostWorkers,
        };
    }

    private void BeginStage(StageReady stage)
    {
        var job = jobs[stage.Job];
        job.Report(job.Progress with { IsPlanned = true });
        dispatch.BeginStage(stage, job.Priority);
        traffic.AssignUnits();
    }

    private void Finish(JobFinished finished)
    {
        jobs.GetValueOrDefault(finished.Id)?.Owner.Tell(finished);
        Stop(finished.Id);
    }

    private void Stop(string id)
    {
        if (!jobs.Remove(id, out var job))
            return;

        Context.Stop(job.Aggregator);
        traffic.DropAttempts(dispatch.EndJob(id));
    }

    private void OnTick()
    {
        traffic.CallWorkers();
        ReportWaiting();
    }

    private sealed record Tick;
}
