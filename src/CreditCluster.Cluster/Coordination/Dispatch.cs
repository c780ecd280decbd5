using CreditCluster.Cluster.Aggregation;
using CreditCluster.Cluster.Wire;

namespace CreditCluster.Cluster.Coordination;

/// <summary>A value that the aggregator can use.</summary>
/// <param name="Superseded">The other attempts at the value's units, which have ended.</param>
internal sealed record Completion(StageReady Stage, UnitValue Value, List<UnitAttempt> Superseded);

/// <summary>
/// Decides which worker runs which unit. It sends no message and reads no clock: the coordinator does both.
/// </summary>
/// <param name="lastTicket">See <see cref="Leases"/>.</param>
internal sealed class Dispatch(Timing timing, ulong lastTicket)
{
    private readonly Dictionary<string, WorkerSlot> slots = [];
    private readonly Dictionary<string, Backlog> backlogs = [];
    private readonly Leases leases = new(lastTicket);

    /// <summary>The workers whose units have changed since the last assignment. No other can have new room.</summary>
    private readonly HashSet<WorkerSlot> changed = [];

    /// <summary>Whether any worker may have new work to take.</summary>
    private bool hasNewWork;

    public IEnumerable<WorkerSlot> Slots => slots.Values;

    public IEnumerable<Backlog> Backlogs => backlogs.Values;

    public int UnitsInFlight => leases.Attempts.Count;

    /// <summary>The number of threads of the workers that answer heartbeats.</summary>
    public int Threads { get; private set; }

    /// <summary>The number of times that a worker fell silent.</summary>
    public long LostWorkers { get; private set; }

    private MemoryBlame Blame => field ??= new MemoryBlame(backlogs.Values, slots.Values, leases, timing);

    public Backlog? BacklogOf(string job) => backlogs.GetValueOrDefault(job);

    /// <summary>Records that a worker's node has offered it, and returns whether the worker is new.</summary>
    public bool Offer(WorkerSlot slot, TimeSpan now)
    {
        var isNew = slots.TryAdd(slot.Id, slot);
        slots[slot.Id].LastOffered = now;
        return isNew;
    }

    /// <summary>Forgets a worker whose node is stopping.</summary>
    /// <returns>The attempts that the worker held, whose units go to others.</returns>
    public List<UnitAttempt> Withdraw(string worker) => slots.Remove(worker, out var slot) ? GiveUpOn(slot) : [];

    /// <summary>
    /// Records a worker's answer to a heartbeat, and renews the leases of the attempts that it holds.
    /// </summary>
    /// <returns>The worker's tickets that are no longer wanted.</returns>
    public List<ulong> RecordHeartbeat(Holding holding, TimeSpan now)
    {
        if (slots.GetValueOrDefault(holding.Worker) is { } slot)
        {
            if (slot.LastAnswered is null)
                Admit(slot, holding.Memory);

            slot.LastAnswered = now;
            if (holding.Memory is not null)
                slot.Memory.Record(holding.Memory, now);
        }

        return [.. holding.Tickets.Where(ticket => Renew(ticket, now) is null)];
    }

    /// <summary>Renews the lease of the attempt with this ticket.</summary>
    /// <returns>The attempt, or null if it has ended.</returns>
    public UnitAttempt? Renew(ulong ticket, TimeSpan now)
    {
        var attempt = leases.Find(ticket);
        attempt?.Renewed = now;
        return attempt;
    }

    /// <summary>Makes a stage the job's current one.</summary>
    public void BeginStage(StageReady stage, int priority)
    {
        var memory = BacklogOf(stage.Job)?.Memory ?? new MemoryRecord();
        memory.EndStreak();
        backlogs[stage.Job] = new Backlog(stage, priority, memory, timing);
        hasNewWork = true;
    }

    /// <summary>Forgets a job, and returns its attempts that were still running.</summary>
    public List<UnitAttempt> EndJob(string job)
    {
        if (!backlogs.Remove(job, out var backlog))
            return [];

        hasNewWork = true;
        List<UnitAttempt> running = [.. backlog.Pending.SelectMany(pending => pending.Attempts)];
        running.ForEach(leases.Close);
        return running;
    }

    /// <summary>
    /// Finds the attempts behind a merged value. If only some are still running, the value is of no use, since it may
    /// overlap another. Those are then ended, and their units assigned again.
    /// </summary>
    /// <returns>The attempts, or null unless all of them are running.</returns>
    public List<UnitAttempt>? AttemptsBehind(ulong ticket, int units, TimeSpan now)
    {
        var tickets = Enumerable.Range(0, units).Select(index => ticket + (ulong)index);
        List<UnitAttempt> running = [.. tickets.Select(each => Renew(each, now)).OfType<UnitAttempt>()];
        if (running.Count == units)
            return running;

        running.ForEach(Retry);
        return null;
    }

    /// <summary>Ends the attempts that gave a value, and all other attempts at the same units.</summary>
    /// <returns>Null if the value is not wanted.</returns>
    public Completion? Complete(MergedValue value, TimeSpan now)
    {
        if (AttemptsBehind(value.Ticket, value.Units, now) is not [var first, ..] done)
            return null;

        var backlog = first.Backlog;
        var wasOnTrial = backlog.Memory.IsOnTrial;
        List<UnitAttempt> superseded = [];
        foreach (var attempt in done)
        {
            backlog.Complete(attempt.Pending, now);
            leases.Close(attempt);
            superseded.AddRange(attempt.Pending.Attempts);
        }

        superseded.ForEach(leases.Close);
        changed.Add(first.Slot);
        changed.UnionWith(superseded.Select(attempt => attempt.Slot));
        hasNewWork |= wasOnTrial;

        var mergedUnit = first.Pending.Unit with { Level = first.Pending.Unit.Level + int.Log2(value.Units) };
        backlog.Sizer.Record(mergedUnit, value);
        var unitValue = new UnitValue(mergedUnit, value.Value, first.Slot.Node, first.Slot.VectorBits, value.Units);
        return new Completion(backlog.Stage, unitValue, superseded);
    }

    /// <summary>
    /// Ends an attempt that threw. The fault may lie with the attempt's node, so that node is suspended for a while if
    /// there is another node.
    /// </summary>
    /// <returns>
    /// The number of failures that count against the unit. A second failure on one node does not count while other
    /// nodes are left to try.
    /// </returns>
    public int Fail(UnitAttempt attempt, TimeSpan now)
    {
        var pending = attempt.Pending;
        var node = attempt.Slot.Node;
        var hasOthers = slots.Values.Any(slot =>
            slot.LastAnswered is not null && slot.Node != node && !pending.Backlog.IsSuspended(slot.Node));
        if (hasOthers)
            pending.Backlog.Suspend(node, now + timing.UnitLease);

        if (!hasOthers || !pending.Failures.Contains(node))
            pending.Failures.Add(node);

        Retry(attempt);
        return pending.Failures.Count;
    }

    /// <summary>Ends an attempt that threw for lack of memory.</summary>
    public void FailForMemory(UnitAttempt attempt, string cause)
    {
        Blame.RecordException(attempt, cause);
        Retry(attempt);
    }

    /// <summary>
    /// Applies the timeouts: gives up on silent workers, retries the attempts that were not renewed, ends suspensions
    /// and queues stragglers again.
    /// </summary>
    /// <returns>The attempts whose lease ran out.</returns>
    public List<UnitAttempt> Expire(TimeSpan now)
    {
        List<UnitAttempt> lapsed = [];
        foreach (var slot in slots.Values)
        {
            if (now - slot.LastAnswered > timing.UnitLease)
            {
                LostWorkers++;
                Blame.RecordSilence(slot);
                lapsed.AddRange(GiveUpOn(slot));
            }

            if (slot.LastAnswered is null && now - slot.LastOffered > timing.UnitLease)
                slots.Remove(slot.Id);
        }

        List<UnitAttempt> unconfirmed = [.. leases.Attempts.Where(attempt => now - attempt.Renewed > timing.UnitLease)];
        unconfirmed.ForEach(Retry);
        foreach (var backlog in backlogs.Values)
        {
            backlog.EndSuspensions(now);
            backlog.RequeueStragglers(now, timing.StragglerDelay);
        }

        hasNewWork = true;
        return [.. lapsed, .. unconfirmed];
    }

    /// <summary>Assigns as many units as the workers have room for.</summary>
    public List<Run> AssignUnits(TimeSpan now)
    {
        IEnumerable<WorkerSlot> candidates = hasNewWork ? slots.Values : changed;
        var runs = new Assignment(backlogs.Values, slots.Values, leases, timing).Fill(candidates, Threads, now);
        hasNewWork = false;
        changed.Clear();
        return runs;
    }

    private void Admit(WorkerSlot slot, MemoryUse? memory)
    {
        Threads += slot.Threads;
        changed.Add(slot);
        if (memory is not null)
            Blame.Retract(memory);
    }

    private List<UnitAttempt> GiveUpOn(WorkerSlot slot)
    {
        if (slot.LastAnswered is not null)
            Threads -= slot.Threads;

        slot.LastAnswered = null;
        List<UnitAttempt> held = [.. slot.Attempts];
        held.ForEach(Retry);
        return held;
    }

    private void Retry(UnitAttempt attempt)
    {
        leases.Retry(attempt);
        hasNewWork = true;
    }
}
