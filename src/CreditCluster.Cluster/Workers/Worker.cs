using Akka.Actor;
using Akka.Event;
using CreditCluster.Cluster.Wire;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Workers;

/// <summary>
/// A sharded entity that computes runs of units on its node's threads. It keeps nothing that cannot be computed again.
/// </summary>
internal sealed class Worker : HandlerActor, IWithTimers, IDisposable
{
    /// <summary>The limit on the jobs that a heartbeat's answer names, which keeps it within a frame.</summary>
    private const int MaxJobsNamed = 200;

    /// <summary>The coordinator is told at once when the node's memory has grown by this much.</summary>
    private const long GrowthBytes = 4 << 20;

    /// <summary>Memory can fill in a fraction of a second, so it is watched far more often than a heartbeat.</summary>
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(20);

    /// <summary>The runs that have units unfinished or values unsent, by their first ticket.</summary>
    private readonly Dictionary<ulong, AssignedRun> runs = [];

    /// <summary>The jobs whose inputs the node may be keeping.</summary>
    private readonly HashSet<string> jobs = [];

    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly string id;
    private readonly IWorkload workload;
    private readonly IActorRef inputs;
    private readonly Timing timing;
    private ComputePool? pool;
    private long reportedBytes;

    /// <summary>Creates the worker. Its threads start with its first units.</summary>
    /// <param name="inputs">This node's <see cref="InputCache"/>.</param>
    public Worker(string id, IWorkload workload, IActorRef inputs, Timing timing)
    {
        this.id = id;
        this.workload = workload;
        this.inputs = inputs;
        this.timing = timing;

        Receive<UnitTask>(task => HandleOrFailRun(task.Run.Assignment.Ticket, _ => OnEnded(task)));
        Receive<Call>(_ => AnswerHeartbeat());
        Receive<Assign>(Accept);
        Receive<InputsReady>(ready => HandleOrFailRun(ready.Ticket, run => Start(run, ready)));
        Receive<InputsTooLarge>(OnInputsTooLarge);
        Receive<Drop>(OnDrop);
        Receive<Tick>(_ => OnTick());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private bool HasIdleThread => runs.Values.Sum(run => run.Unfinished.Count) < pool!.Threads;

    public static Props Props(string id, IWorkload workload, IActorRef inputs, Timing timing) =>
        Akka.Actor.Props.Create<Worker>(id, workload, inputs, timing);

    public void Dispose()
    {
        foreach (var task in runs.Values.SelectMany(run => run.Unfinished))
            task.Cancel();

        pool?.Dispose();
    }

    protected override void PostStop() => Dispose();

    /// <summary>An exception that belongs to no one run counts against all, since the restart loses them.</summary>
    protected override void PreRestart(Exception reason, object message)
    {
        foreach (var run in runs.Values.ToList())
            FailRun(run, reason);

        base.PreRestart(reason, message);
    }

    private void AnswerHeartbeat()
    {
        SendHolding(Sender, NodeMemory.Measure());
        foreach (var run in runs.Values.Where(run => run.Coordinator.Equals(Sender)))
        {
            run.LastHeard = Now;
            if (!run.HasInputs)
                inputs.Tell(run.Need);
        }

        // Attempts that a former coordinator assigned would only hold up the present coordinator's work.
        Abandon(task => Now - task.Run.LastHeard > timing.UnitLease);
    }

    /// <summary>Tells a coordinator the tickets of the attempts held for it.</summary>
    private void SendHolding(IActorRef coordinator, MemoryUse memory)
    {
        reportedBytes = memory.Bytes;
        var tickets = runs.Values.Where(run => run.Coordinator.Equals(coordinator)).SelectMany(run => run.Tickets);
        var named = jobs.Take(MaxJobsNamed);
        coordinator.Tell(new Holding { Worker = id, Tickets = { tickets }, Jobs = { named }, Memory = memory });
    }

    private void Accept(Assign assignment)
    {
        var run = new AssignedRun(assignment, Sender, workload) { LastHeard = Now };
        if (runs.TryAdd(assignment.Ticket, run))
            HandleOrFailRun(assignment.Ticket, Prepare);
    }

    /// <summary>Starts a new run's units if their inputs came with it, and otherwise asks for the inputs.</summary>
    private void Prepare(AssignedRun run)
    {
        var assignment = run.Assignment;
        var self = Self;
        pool ??= new ComputePool(assignment.Threads, timing, task => self.Tell(task));
        if (!Timers.IsTimerActive(nameof(Tick)))
            Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TickInterval);

        if (assignment.LocalInputs is { } local)
        {
            pool.Add(run.Supply(local));
            return;
        }

        if (assignment.ClearsMemory)
            Forget([.. jobs.Where(job => job != assignment.Job)], returnsMemory: true);

        jobs.Add(assignment.Job);
        inputs.Tell(run.Need);
    }

    private void Start(AssignedRun run, InputsReady ready)
    {
        if (run.HasInputs)
            return;

        Blob[] stage = [.. run.Assignment.Inputs.Select(input => ready.Blobs[input])];
        Blob?[] units = [.. run.Assignment.Units.Select(unit => ready.Blobs.GetValueOrDefault(unit.Input))];
        pool!.Add(run.Supply(new RunInputs(stage, units)));
    }

    private void OnInputsTooLarge(InputsTooLarge failure)
    {
        if (runs.GetValueOrDefault(failure.Ticket) is { HasInputs: false } run)
            FailRun(run, failure.Error);
    }

    /// <summary>
    /// Takes a step for a run, unless the run has ended. An exception fails that run alone. A run that was merely
    /// lost would be assigned again without being counted, and so for ever.
    /// </summary>
    private void HandleOrFailRun(ulong ticket, Action<AssignedRun> step)
    {
        if (runs.GetValueOrDefault(ticket) is not { } run)
            return;

        try
        {
            step(run);
        }
        catch (Exception error)
        {
            FailRun(run, error);
        }
    }

    /// <summary>Fails all of a run's attempts. The coordinator ignores those that have already ended.</summary>
    private void FailRun(AssignedRun run, Exception error)
    {
        runs.Remove(run.Assignment.Ticket);
        foreach (var task in run.Unfinished)
            task.Cancel();

        run.ReportFailure(run.AllTickets, error, log);
    }

    private void OnEnded(UnitTask task)
    {
        var run = task.Run;
        if (!run.Unfinished.Remove(task))
            return;

        if (task.Error is { } error)
            run.ReportFailure([task.Ticket], error, log);
        else
            run.Collect(task, Now);

        if (run.Unfinished.Count == 0 || (run.UnsentCount >= run.Unfinished.Count && HasIdleThread))
            SendValues(run);
    }

    /// <summary>Lets urgent units overtake, sends the values that slow units hold up, and watches the memory.</summary>
    private void OnTick()
    {
        pool!.Wake();
        var hasIdleThread = HasIdleThread;
        foreach (var run in runs.Values.Where(run => hasIdleThread || Now - run.UnsentSince > timing.Heartbeat))
            HandleOrFailRun(run.Assignment.Ticket, SendValues);

        if (runs.Count == 0)
            Timers.Cancel(nameof(Tick));

        // A coordinator in this process would not outlive the node, so it has no use for the report.
        var latest = runs.Values.Where(run => run.Assignment.LocalInputs is null).MaxBy(run => run.LastHeard);
        if (latest is not null && NodeMemory.Measure() is var memory && memory.Bytes > reportedBytes + GrowthBytes)
            SendHolding(latest.Coordinator, memory);
    }

    private void SendValues(AssignedRun run)
    {
        if (run.Unfinished.Count == 0)
            runs.Remove(run.Assignment.Ticket);

        run.ReportValues();
    }

    private void OnDrop(Drop drop)
    {
        var tickets = drop.Tickets.ToHashSet();
        Abandon(task => tickets.Contains(task.Ticket));
        if (drop.Jobs.Count > 0)
            Forget(drop.Jobs, returnsMemory: runs.Count == 0);
    }

    private void Forget(IReadOnlyList<string> unwanted, bool returnsMemory)
    {
        jobs.ExceptWith(unwanted);
        inputs.Tell(new ForgetInputs(unwanted, returnsMemory));
    }

    private void Abandon(Func<UnitTask, bool> isUnwanted)
    {
        foreach (var task in runs.Values.SelectMany(run => run.Unfinished).Where(isUnwanted).ToList())
        {
            task.Cancel();
            task.Run.Unfinished.Remove(task);
            if (task.Run.Unfinished.Count == 0)
                HandleOrFailRun(task.Run.Assignment.Ticket, SendValues);
        }

        // This also drops the cancelled units from the queue.
        pool?.Wake();
    }

    private sealed record Tick;
}
