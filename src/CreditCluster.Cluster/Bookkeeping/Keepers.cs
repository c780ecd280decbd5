using Akka.Actor;
using CreditCluster.Cluster.Coordination;
using CreditCluster.Cluster.Storage;
using Google.Protobuf;

namespace CreditCluster.Cluster.Bookkeeping;

/// <summary>
/// The ledger's children, a <see cref="JobKeeper"/> for each unfinished job. They run and stop their jobs as
/// <see cref="Probation"/> decides. Only the ledger may call this, while it handles a message.
/// </summary>
/// <param name="write">Stores an event in the ledger's journal, and then runs the action.</param>
/// <param name="incarnation">The actor system that holds the lease.</param>
internal sealed class Keepers(
    IActorContext context,
    LedgerProjection projection,
    Func<JobRecord, Props> propsOf,
    Action<IMessage, Action?> write,
    int incarnation,
    Timing timing)
{
    /// <summary>The coordinator's size is recorded again once it has changed by this part.</summary>
    private const double SizeStep = 0.03;

    private readonly MemoryTrend trend = new();

    private readonly Probation probation = new()
    {
        HasLocalWorker = context.System.Settings.Config.GetStringList("akka.cluster.roles", [])
            .Contains(ActorPaths.WorkerRole),
    };

    private readonly Uploads uploads = Uploads.Of(context.System);
    private TimeSpan? firstReading;

    public IActorRef Of(JobRecord job) => context.Child(NameOf(job));

    /// <summary>True if the current message is from the keeper of the unfinished job with this id.</summary>
    public bool IsSender(string id) =>
        projection.Find(id) is { End: null } job && context.Sender.Path.Name == NameOf(job);

    /// <summary>Passes on a job's progress, unless it was sent just before the job was held.</summary>
    public void ReportProgress(JobProgress progress)
    {
        if (probation.IsRunning(projection.Find(progress.Id)!))
            projection.UpdateProgress(progress);
    }

    /// <summary>Forgets a job that has ended, and starts the jobs that it held up.</summary>
    public void Release(JobRecord job)
    {
        probation.Stop(job);
        probation.SetShortOfHeap(job, isShort: false);
        if (probation.OnTrial?.Key == job.Key)
            RunOrHoldAll();
    }

    /// <summary>Begins or ends the trial of a job that finds the heap full.</summary>
    public void SetTrial(TrialNeeded trial)
    {
        probation.SetShortOfHeap(projection.Find(trial.Id)!, trial.IsNeeded);
        RunOrHoldAll();
    }

    /// <summary>Runs every unfinished job that may run, and holds the others.</summary>
    public void RunOrHoldAll()
    {
        List<JobRecord> oldestFirst = [.. projection.Unfinished.OrderBy(job => job.Key)];
        probation.ChooseTrial(oldestFirst);
        foreach (var job in oldestFirst)
            RunOrHold(job);
    }

    /// <summary>Runs the job if it may run, and otherwise holds it.</summary>
    public void RunOrHold(JobRecord job)
    {
        var keeper = Of(job).IsNobody() ? context.ActorOf(propsOf(job), NameOf(job)) : Of(job);
        keeper.Tell(new Isolation(IsAlone: probation.OnTrial?.Key == job.Key));
        if (!probation.MayRun(job))
        {
            probation.Stop(job);
            keeper.Tell(new HoldJob());
            var suspect = probation.OnTrial!.Id;
            var reason = suspect == job.Id
                ? "waiting to run alone, since coordinators have died while they ran it"
                : $"waiting while job {suspect} runs alone, to see if it fits the coordinator's memory";
            projection.UpdateProgress(new JobProgress(job.Id, Done: 0, Reason: reason));
        }
        else if (!probation.IsRunning(job))
        {
            var heap = MemoryReading.HeapNow;
            probation.Start(job, heap);
            projection.UpdateProgress(new JobProgress(job.Id, Done: 0));
            RecordRisk(job, heap, then: () => keeper.Tell(new RunJob()));
        }
    }

    /// <summary>
    /// Records which jobs a death of this coordinator would count against, and at what size, where that has changed.
    /// </summary>
    public void RecordRisks(MemoryReading memory)
    {
        trend.Record(memory.Use, memory.Time);
        RecordGrowth();
        foreach (var job in projection.Unfinished)
            RecordRisk(job, memory.Heap, then: null);

        firstReading ??= memory.Time;
        if (probation.IsNewTerm && memory.Time - firstReading >= timing.UnitLease)
        {
            probation.IsNewTerm = false;
            RunOrHoldAll();
        }
    }

    private static string NameOf(JobRecord job) => $"job-{job.Key}";

    private void RecordGrowth()
    {
        var matters = trend.SuggestsExhaustion(timing) && probation.SuspectsMemory;
        var size = matters ? trend.Peak : 0;
        if (Math.Abs(size - projection.GrowingBytes) > SizeStep * projection.GrowingBytes)
            write(new MemoryGrowing { Bytes = size }, null);
    }

    private void RecordRisk(JobRecord job, long heap, Action? then)
    {
        var isAtRisk = probation.IsAtRisk(job, projection.IsBusy(job) && !uploads.AreUnderWay, heap);
        if (isAtRisk == job.HasRiskIncarnation)
            then?.Invoke();
        else if (isAtRisk)
            write(new JobAtRisk { Id = job.Id, Incarnation = incarnation }, then);
        else
            write(new JobOutOfRisk { Id = job.Id }, then);
    }
}
