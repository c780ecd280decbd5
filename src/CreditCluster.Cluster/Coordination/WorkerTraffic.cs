using Akka.Actor;
using Akka.Event;
using CreditCluster.Cluster.Wire;
using CreditCluster.Cluster.Workers;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Coordination;

/// <summary>
/// The coordinator's side of the protocol with workers. It gives their messages to <see cref="Dispatch"/>, and sends
/// them what that decides. Only the coordinator may call this, while it handles a message.
/// </summary>
/// <param name="workers">The shard region, which routes each <see cref="IForWorker"/> message.</param>
/// <param name="fail">Ends a job that cannot go on.</param>
internal sealed class WorkerTraffic(
    IActorContext context,
    IActorRef workers,
    Dispatch dispatch,
    CoordinatorMetrics metrics,
    IReadOnlyDictionary<string, RunningJob> jobs,
    Action<JobFinished> fail)
{
    /// <summary>A job fails when this many failures count against one of its units.</summary>
    private const int MaxFailures = 3;

    private readonly ILoggingAdapter log = context.GetLogger();

    private TimeSpan Now => context.System.Scheduler.MonotonicClock;

    /// <summary>Registers the worker that a node offers, or withdraws it if the node offers no threads.</summary>
    public void OnOffer(Offer offer)
    {
        var id = WorkerId.Of(offer.Address, offer.Incarnation);
        if (offer.Threads == 0)
        {
            metrics.CountRetries(RetryCause.Lost, dispatch.Withdraw(id).Count);
            AssignUnits();
            return;
        }

        var address = Address.Parse(offer.Address);
        var isLocal = address == ((ExtendedActorSystem)context.System).Provider.DefaultAddress;
        var slot = new WorkerSlot(id, WorkerId.NameOf(address), offer.Threads, offer.VectorBits) { IsLocal = isLocal };
        if (dispatch.Offer(slot, Now))
            workers.Tell(new Call { Worker = id });
    }

    /// <summary>Sends every worker a heartbeat, and reassigns the units whose lease has run out.</summary>
    public void CallWorkers()
    {
        foreach (var slot in dispatch.Slots)
            workers.Tell(new Call { Worker = slot.Id });

        var lapsed = dispatch.Expire(Now);
        var lapsedByJobAndNode = lapsed.CountBy(attempt => (attempt.Backlog.Stage.Job, attempt.Slot.Node));
        foreach (var ((job, node), units) in lapsedByJobAndNode)
            log.Warning("{Units} units of job {JobId} are overdue from {Node}, and go to others", units, job, node);

        metrics.CountRetries(RetryCause.Lost, lapsed.Count);
        metrics.Sample(dispatch.Slots.Select(slot => slot.Node), Now);
        FailJobsOutOfMemory();
        AssignUnits();
    }

    /// <summary>
    /// Handles a worker's answer to a heartbeat, and tells it to drop the attempts and jobs that have ended.
    /// </summary>
    public void OnHolding(Holding holding)
    {
        var tickets = dispatch.RecordHeartbeat(holding, Now);
        List<string> ended = [.. holding.Jobs.Where(job => !jobs.ContainsKey(job))];
        if (tickets.Count > 0 || ended.Count > 0)
            workers.Tell(new Drop { Worker = holding.Worker, Tickets = { tickets }, Jobs = { ended } });

        AssignUnits();
    }

    /// <summary>Collects pieces of values, and completes the values that are then whole.</summary>
    public void OnDone(Done done) => Complete(done.Pieces.Select(AddPiece).OfType<MergedValue>());

    /// <summary>Passes the values that are still wanted to their jobs' aggregators.</summary>
    public void Complete(IEnumerable<MergedValue> values)
    {
        List<UnitAttempt> superseded = [];
        foreach (var merged in values)
        {
            if (dispatch.Complete(merged, Now) is not var (stage, value, others))
                continue;

            var series = stage.Stage.Series[value.Unit.Series];
            var paths = series.LeavesUnder(value.Unit.First, value.Unit.Level) * series.LeafPaths;
            metrics.CountUnits(value.Node, value.Units, paths);
            jobs[stage.Job].Aggregator.Tell(value);
            superseded.AddRange(others);
        }

        DropAttempts(superseded);
    }

    /// <summary>Reassigns a unit that threw, or fails its job if that has happened too often.</summary>
    public void OnFailed(Failed failed)
    {
        if (dispatch.Renew(failed.Ticket, Now) is not { } attempt)
            return;

        if (failed.IsOutOfMemory)
        {
            dispatch.FailForMemory(attempt, failed.Cause);
            FailJobsOutOfMemory();
        }
        else if (dispatch.Fail(attempt, Now) >= MaxFailures)
        {
            var cause = $"a unit failed {MaxFailures} times, last on {attempt.Slot.Node}: {failed.Cause}";
            fail(new JobFinished(attempt.Backlog.Stage.Job, Outcome.Failure("unitFailed", cause)));
            return;
        }

        metrics.CountRetries(RetryCause.Failed);
        AssignUnits();
    }

    /// <summary>Sends a node a piece of an input that it asked for, unless the job's stage has ended.</summary>
    public void OnFetch(Fetch fetch)
    {
        Chunk? Cut() => dispatch.BacklogOf(fetch.Job)?.FindInput(fetch.Blob) is { } blob
            ? new Chunk { Blob = blob.Id, Piece = Pieces.Cut(blob.Bytes, fetch.Index) }
            : null;

        if (MakeOrFailJob(fetch.Job, Cut) is { } chunk)
            context.Sender.Tell(chunk);
    }

    /// <summary>Tells workers to abandon these attempts, and assigns other units in their place.</summary>
    public void DropAttempts(List<UnitAttempt> attempts)
    {
        foreach (var held in attempts.GroupBy(attempt => attempt.Slot.Id, attempt => attempt.Ticket))
            workers.Tell(new Drop { Worker = held.Key, Tickets = { held } });

        AssignUnits();
    }

    /// <summary>Sends units to every worker that has room.</summary>
    public void AssignUnits()
    {
        foreach (var run in dispatch.AssignUnits(Now))
        {
            // Publishing an input packs and hashes it. If that fails, the job's other runs are void.
            var job = run.Attempts[0].Backlog.Stage.Job;
            if (!jobs.ContainsKey(job) || MakeOrFailJob(job, run.ToMessage) is not { } message)
                continue;

            var copies = run.Attempts.Count(attempt => attempt.Pending.Attempts[0] != attempt);
            metrics.CountRetries(RetryCause.Straggler, copies);
            workers.Tell(message);
        }
    }

    /// <summary>Returns the value that the piece completes; null if more pieces are due, or none is wanted.</summary>
    private MergedValue? AddPiece(ValuePiece piece)
    {
        if (dispatch.AttemptsBehind(piece.Ticket, piece.Units, Now) is not [var first, ..])
            return null;

        return MakeOrFailJob(first.Backlog.Stage.Job, () => first.Add(piece));
    }

    /// <summary>Makes something for a job. If that throws, as when the heap is full, that job alone ends.</summary>
    private T? MakeOrFailJob<T>(string job, Func<T?> make)
        where T : class
    {
        try
        {
            return make();
        }
        catch (Exception error)
        {
            log.Error(error, "The coordinator failed on job {JobId}", job);
            fail(JobFinished.Threw(job, error));
            return null;
        }
    }

    private void FailJobsOutOfMemory()
    {
        foreach (var backlog in dispatch.Backlogs.Where(backlog => backlog.Memory.Fatal is not null).ToList())
        {
            // A worker in this process shares its heap with the plans and values of the coordinator's other jobs.
            var sharedHeap = backlog.Memory.Fatal!.Worker.IsLocal && jobs.Count > 1;
            fail(new JobFinished(backlog.Stage.Job, backlog.Memory.Failure()) { MayRetry = sharedHeap });
        }
    }
}
