using Akka.Actor;
using Akka.Event;
using CreditCluster.Cluster.Aggregation;
using CreditCluster.Cluster.Wire;
using CreditCluster.Cluster.Workers;
using CreditCluster.Jobs.Work;

namespace CreditCluster.Cluster.Coordination;

/// <summary>Runs jobs: it gives each an aggregator, hands their units to workers, and passes the values back.</summary>
internal sealed class Coordinator : ReceiveActor, IWithTimers
{
    private const int MostFailures = 3;

    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly Dictionary<string, RunningJob> jobs = [];
    private readonly IActorRef workers;
    private readonly IWorkload workload;
    private readonly Timing timing;
    private readonly Dispatch dispatch;

    /// <param name="workers">Routes each <see cref="IForWorker"/>.</param>
    public Coordinator(IActorRef workers, IWorkload workload, Timing timing)
    {
        (this.workers, this.workload, this.timing) = (workers, workload, timing);
        dispatch = new Dispatch(timing, (ulong)Random.Shared.NextInt64());

        Receive<StartJob>(Start);
        Receive<StopJob>(stop => Stop(stop.Id));
        Receive<StageReady>(stage => IsFromAggregator(stage.Job), Begin);
        Receive<JobProgress>(progress => IsFromAggregator(progress.Id), progress => jobs[progress.Id].Owner.Tell(progress));
        Receive<JobFinished>(finished => IsFromAggregator(finished.Id), Finish);

        Receive<Offer>(Enrol);
        Receive<Holding>(Hear);
        Receive<Done>(Collect);
        Receive<Failed>(Retry);
        Receive<Fetch>(Serve);
        Receive<Beat>(_ => CallTheRoll());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private static TimeSpan Now => Context.System.Scheduler.MonotonicClock;

    public static Props Props(IActorRef workers, IWorkload workload, Timing timing) =>
        Akka.Actor.Props.Create<Coordinator>(workers, workload, timing);

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Beat), new Beat(), timing.Beat);

    /// <summary>A stopped job's aggregator may still have spoken, and its id may be in use again.</summary>
    private bool IsFromAggregator(string job) => Sender.Equals(jobs.GetValueOrDefault(job)?.Aggregator);

    private void Start(StartJob job)
    {
        if (!jobs.ContainsKey(job.Id))
            jobs.Add(job.Id, new RunningJob(Sender, Context.ActorOf(Aggregator.Props(job, workload, timing)), job.Priority));
    }

    private void Begin(StageReady stage)
    {
        dispatch.Begin(stage, jobs[stage.Job].Priority);
        Deal();
    }

    private void Finish(JobFinished finished)
    {
        jobs[finished.Id].Owner.Tell(finished);
        Stop(finished.Id);
    }

    private void Stop(string id)
    {
        if (!jobs.Remove(id, out var job))
            return;

        Context.Stop(job.Aggregator);
        Recall(dispatch.End(id));
    }

    private void Enrol(Offer offer)
    {
        var node = WorkerId.NameOf(Address.Parse(offer.Address));
        for (var thread = 0; thread < offer.Threads; thread++)
        {
            var seat = new Seat(WorkerId.Of(offer.Address, offer.Incarnation, thread), node, offer.VectorBits);
            if (dispatch.Offer(seat, Now))
                workers.Tell(new Call { Worker = seat.Id });
        }
    }

    private void CallTheRoll()
    {
        foreach (var seat in dispatch.Seats)
            workers.Tell(new Call { Worker = seat.Id });

        var lapsed = dispatch.Expire(Now);
        foreach (var ((job, node), units) in lapsed.CountBy(ticket => (ticket.Flight.Backlog.Stage.Job, ticket.Seat.Node)))
            log.Warning("{Units} units of job {JobId} are overdue from {Node}, and go to others", units, job, node);

        Deal();
    }

    private void Hear(Holding holding)
    {
        if (dispatch.Hear(holding.Worker, holding.Tickets, Now) is { Count: > 0 } unwanted)
            workers.Tell(new Drop { Worker = holding.Worker, Tickets = { unwanted } });

        Deal();
    }

    private void Collect(Done done)
    {
        if (dispatch.Renew(done.Ticket, Now) is not { } ticket || ticket.Value.Add(done.Piece) is not { } value)
            return;

        var job = jobs[ticket.Flight.Backlog.Stage.Job];
        job.Aggregator.Tell(new UnitValue(ticket.Flight.Unit, value, ticket.Seat.Node, ticket.Seat.VectorBits));
        Recall(dispatch.Complete(ticket, Now));
    }

    private void Retry(Failed failed)
    {
        if (dispatch.Renew(failed.Ticket, Now) is not { } ticket)
            return;

        dispatch.Retry(ticket);
        if (++ticket.Flight.Failures < MostFailures)
        {
            Deal();
            return;
        }

        var cause = $"a unit failed {MostFailures} times, last on {ticket.Seat.Node}: {failed.Cause}";
        Finish(new JobFinished(ticket.Flight.Backlog.Stage.Job, Outcome.Failure("unitFailed", cause)));
    }

    private void Serve(Fetch fetch)
    {
        if (dispatch.Backlogs.SelectMany(backlog => backlog.Stage.Inputs).FirstOrDefault(input => input.Id == fetch.Blob) is not { } blob)
            return;

        // This node's own workers share the very object, and so the plan that was made from it.
        Sender.Tell(Sender.Path.Address.HasLocalScope ? blob : new Chunk { Blob = blob.Id, Piece = Pieces.Cut(blob.Bytes, fetch.Index) });
    }

    /// <summary>Tells workers to give up these attempts, and fills their places.</summary>
    private void Recall(List<Ticket> tickets)
    {
        foreach (var held in tickets.GroupBy(ticket => ticket.Seat.Id, ticket => ticket.Number))
            workers.Tell(new Drop { Worker = held.Key, Tickets = { held } });

        Deal();
    }

    private void Deal()
    {
        foreach (var ticket in dispatch.Deal(Now))
        {
            var (unit, stage) = (ticket.Flight.Unit, ticket.Flight.Backlog.Stage);
            workers.Tell(new Assign
            {
                Worker = ticket.Seat.Id,
                Ticket = ticket.Number,
                Job = stage.Job,
                Inputs = { stage.Inputs.Select(input => input.Id) },
                Series = unit.Series,
                First = unit.First,
                Level = unit.Level,
            });
        }
    }

    private sealed record RunningJob(IActorRef Owner, IActorRef Aggregator, int Priority);

    private sealed record Beat;
}
