using Akka.Actor;
using Akka.Event;
using CreditCluster.Cluster.Storage;
using CreditCluster.Work;
using Google.Protobuf;

namespace CreditCluster.Cluster.Aggregation;

/// <summary>Tells the coordinator that a job's next stage has begun, and which units it needs.</summary>
/// <param name="Inputs">The job, then each finished stage's output.</param>
internal sealed record StageReady(string Job, Blob[] Inputs, Stage Stage, IEnumerable<Unit> Units, long UnitCount);

/// <summary>
/// Follows one job's plan. It merges the units' values, and tells the coordinator, its parent, of each new stage, of
/// the job's progress and of the job's end.
/// </summary>
internal sealed class Aggregator : HandlerActor, IWithTimers
{
    /// <summary>
    /// A dispatcher for planning: reading a large job takes seconds, which the threads that carry messages cannot
    /// spare.
    /// </summary>
    private const string Dispatcher = "creditcluster.planning-dispatcher";

    private readonly StartJob job;
    private readonly IWorkload workload;
    private readonly Timing timing;
    private readonly string build;
    private double reportedProgress;

    public Aggregator(StartJob job, IWorkload workload, Timing timing, string build)
    {
        this.job = job;
        this.workload = workload;
        this.timing = timing;
        this.build = build;

        Receive<Open>(_ => RunOrFailJob(Start));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(StartJob job, IWorkload workload, Timing timing, string build) =>
        Akka.Actor.Props.Create<Aggregator>(job, workload, timing, build).WithDispatcher(Dispatcher);

    protected override void PreStart() => Self.Tell(new Open());

    private void Start()
    {
        var saved = job.Checkpoint is null ? null : Checkpoint.Parser.ParseFrom(job.Checkpoint);
        var run = new JobRun(workload.Open(job.Job), saved?.Build == build ? saved : new Checkpoint());
        if (saved?.Build == build)
            Context.GetLogger().Info("Job {JobId} resumes at {Percent}%", job.Id, Math.Floor(100 * run.Progress));
        else if (saved is not null)
            Context.GetLogger().Info("Job {JobId} starts again, because another release saved its progress", job.Id);

        ReportProgress(run);
        ReceiveFor(run);
        Timers.StartPeriodicTimer(nameof(ProgressTick), new ProgressTick(), timing.Heartbeat / 4);
        AnnounceNext(run);
    }

    private void ReceiveFor(JobRun run)
    {
        Receive<ProgressTick>(_ => ReportProgress(run));
        Receive<TakeCheckpoint>(_ => RunOrFailJob(() => Sender.Tell(new JobCheckpoint(TrySave(run)))));
        Receive<UnitValue>(value => RunOrFailJob(() =>
        {
            if (run.Add(value))
                AnnounceNext(run);
        }));
    }

    /// <summary>Returns a checkpoint, or null if there is no new progress or no memory to serialise it in.</summary>
    private byte[]? TrySave(JobRun run)
    {
        try
        {
            return run.HasProgressToSave ? run.Save(build).ToByteArray() : null;
        }
        catch (Exception error) when (error.IsOutOfMemory())
        {
            Context.GetLogger().Warning("The coordinator has too little memory to save job {JobId}'s progress", job.Id);
            return null;
        }
    }

    private void ReportProgress(JobRun run)
    {
        if (run.Progress == reportedProgress)
            return;

        reportedProgress = run.Progress;
        Context.Parent.Tell(new JobProgress(job.Id, reportedProgress));
    }

    /// <summary>Tells the coordinator of the next stage or, if there is none, of the result.</summary>
    private void AnnounceNext(JobRun run)
    {
        if (run.Stage is not { } stage)
        {
            Context.Parent.Tell(new JobFinished(job.Id, run.Assemble()));
            return;
        }

        Blob[] inputs = [run.WorkerJob ?? job.Job, .. run.Finished];
        Context.Parent.Tell(new StageReady(job.Id, inputs, stage, run.Units(), run.UnitCount));
    }

    /// <summary>
    /// Runs a step of the plan, and fails this job alone if the step throws. The plan is pure, so a retry would throw
    /// again, unless memory was lacking.
    /// </summary>
    private void RunOrFailJob(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error)
        {
            Context.GetLogger().Error(error, "Job {JobId} could not be planned", job.Id);
            Context.Parent.Tell(JobFinished.Threw(job.Id, error));
            Become(_ => { });
        }
    }

    private sealed record Open;

    private sealed record ProgressTick;
}
