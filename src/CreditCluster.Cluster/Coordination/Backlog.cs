using CreditCluster.Cluster.Aggregation;
using CreditCluster.Work;

namespace CreditCluster.Cluster.Coordination;

/// <summary>The units of one job's current stage that are not yet done.</summary>
internal sealed class Backlog
{
    /// <summary>The limit on simultaneous attempts at one unit.</summary>
    private const int MaxAttempts = 3;

    /// <summary>A straggler was assigned this many mean units' times ago, and a fixed delay more.</summary>
    private const int StragglerFactor = 6;

    private static readonly Comparer<PendingUnit> BySerial =
        Comparer<PendingUnit>.Create((left, right) => left.Serial.CompareTo(right.Serial));

    /// <summary>The units that have never been assigned.</summary>
    private readonly IEnumerator<Unit> fresh;

    /// <summary>The units that have no attempt left, to be assigned again before any other.</summary>
    private readonly SortedSet<PendingUnit> lost = new(BySerial);

    /// <summary>The overdue units, to be assigned to another node as well.</summary>
    private readonly SortedSet<PendingUnit> stragglers = new(BySerial);

    /// <summary>The nodes on which a unit has just failed, each with the time until which it gets no more.</summary>
    private readonly Dictionary<string, TimeSpan> suspendedUntil = [];

    private readonly Dictionary<string, Blob> publishedInputs = [];
    private bool hasFresh;
    private long taken;

    public Backlog(StageReady stage, int priority, MemoryRecord memory, Timing timing)
    {
        Stage = stage;
        Priority = priority;
        Memory = memory;
        Sizer = new RunSizer(stage.Stage, timing);
        fresh = stage.Units.GetEnumerator();
        hasFresh = fresh.MoveNext();
    }

    public StageReady Stage { get; }

    public int Priority { get; }

    /// <summary>The job's record, which passes from stage to stage.</summary>
    public MemoryRecord Memory { get; }

    public RunSizer Sizer { get; }

    /// <summary>The units that have been assigned at least once and are not yet done.</summary>
    public HashSet<PendingUnit> Pending { get; } = [];

    /// <summary>The job's latest ticket, so that jobs that otherwise rank equal take turns.</summary>
    public ulong LastTurn { get; set; }

    /// <summary>The load of the stage's attempts on all workers.</summary>
    public long Load { get; set; }

    /// <summary>When a unit was last done; null before the first.</summary>
    public TimeSpan? LastDone { get; private set; }

    public bool HasWork => hasFresh || lost.Count > 0 || stragglers.Count > 0;

    /// <summary>The number of units that no worker holds.</summary>
    public long Unassigned => Stage.UnitCount - taken + lost.Count;

    public double FractionDone => (double)(taken - Pending.Count) / Stage.UnitCount;

    /// <summary>Returns an input's hash, by which workers may then fetch it.</summary>
    public string Publish(Blob input)
    {
        publishedInputs.TryAdd(input.Id, input);
        return input.Id;
    }

    public Blob? FindInput(string id) => publishedInputs.GetValueOrDefault(id);

    public bool HasWorkFor(WorkerSlot slot) =>
        !IsSuspended(slot.Node) && Memory.Fatal is null && PeekFor(slot) is not null;

    public bool IsSuspended(string node) => suspendedUntil.ContainsKey(node);

    /// <summary>Gives a node no more of this stage's units until the given time.</summary>
    public void Suspend(string node, TimeSpan until) => suspendedUntil[node] = until;

    /// <summary>Ends the suspensions that have run out.</summary>
    public void EndSuspensions(TimeSpan now)
    {
        foreach (var (node, _) in suspendedUntil.Where(pair => pair.Value <= now))
            suspendedUntil.Remove(node);
    }

    /// <summary>The unit that <see cref="TakeFor"/> would give the worker; null if there is none.</summary>
    public Unit? PeekFor(WorkerSlot slot) =>
        RepeatedFor(slot)?.Unit ?? (hasFresh && !Memory.IsOnTrial ? fresh.Current : null);

    /// <summary>Takes the next unit for a worker: one to repeat if any suits it, or else a fresh one.</summary>
    public PendingUnit TakeFor(WorkerSlot slot)
    {
        if (RepeatedFor(slot) is { } repeated)
        {
            lost.Remove(repeated);
            stragglers.Remove(repeated);
            return repeated;
        }

        var unit = new PendingUnit(this, fresh.Current, taken);
        taken++;
        Pending.Add(unit);
        hasFresh = fresh.MoveNext();
        return unit;
    }

    /// <summary>Queues a unit that has no attempt left to be assigned again.</summary>
    public void Requeue(PendingUnit unit)
    {
        stragglers.Remove(unit);
        lost.Add(unit);
    }

    /// <summary>Records that a unit is done.</summary>
    public void Complete(PendingUnit unit, TimeSpan now)
    {
        Pending.Remove(unit);
        stragglers.Remove(unit);
        Memory.RecordDone(unit);
        LastDone = now;
    }

    /// <summary>Once every unit has been assigned, queues the overdue units for other nodes as well.</summary>
    public void RequeueStragglers(TimeSpan now, TimeSpan delay)
    {
        if (hasFresh)
            return;

        var limit = delay + StragglerFactor * Sizer.MeanUnitTime;
        foreach (var unit in Pending)
        {
            if (unit.Attempts.Count is > 0 and < MaxAttempts && now - unit.Attempts[^1].Issued > limit)
                stragglers.Add(unit);
        }
    }

    /// <summary>
    /// The unit that the worker should repeat, if any. Stragglers are taken from the last, since their own worker goes
    /// on from the first. A second attempt on the same node would be no faster than the first.
    /// </summary>
    private PendingUnit? RepeatedFor(WorkerSlot slot)
    {
        if (lost.Count > 0 && lost.FirstOrDefault(Memory.Admits) is { } unit)
            return unit;

        return stragglers.Count == 0 || Memory.IsOnTrial ? null : StragglerFor(slot.Node);
    }

    private PendingUnit? StragglerFor(string node) =>
        stragglers.Reverse().FirstOrDefault(unit => !unit.Attempts.Exists(attempt => attempt.Slot.Node == node));
}
