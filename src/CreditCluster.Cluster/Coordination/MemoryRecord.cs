using CreditCluster.Work;

namespace CreditCluster.Cluster.Coordination;

/// <summary>A node ran out of memory: it was killed, or a unit on it threw.</summary>
/// <param name="Process">The process that fell silent; null if a unit threw.</param>
/// <param name="Evidence">What shows that memory was the cause.</param>
internal sealed record Exhaustion(WorkerSlot Worker, ulong? Process, string Evidence)
{
    public string Node => Worker.Node;

    /// <summary>The process's size if growth is the only evidence; null if it threw or was at its limit.</summary>
    public long? GrowingAt { get; init; }
}

/// <summary>The evidence that one job makes nodes run out of memory.</summary>
/// <remarks>
/// When a node runs out, each job that it held goes on trial: the job's units from that node run again, with one node
/// to themselves, and its other units wait. If they all finish, that is progress, and the job goes on. If that node
/// runs out too, and then another, the job fails. Trials come one after another, so nodes that fail together count
/// once. A growing node may be killed for any reason, so such deaths add up only if <see cref="DeathSizes"/> finds them
/// alike.
/// </remarks>
internal sealed class MemoryRecord
{
    /// <summary>A job fails when nodes have run out this many times since its last progress.</summary>
    private const int MaxWithoutProgress = 3;

    /// <summary>A job that passes its trials still fails after this many in a row with little progress.</summary>
    private const int MaxWithLittleProgress = 10;

    /// <summary>Little progress is less than this part of a stage.</summary>
    private const double LittleProgress = 0.1;

    /// <summary>The exhaustions since the job last passed a trial.</summary>
    private readonly List<Exhaustion> sinceProgress = [];

    /// <summary>The exhaustions of nodes that ran this job alone, with little progress since the first.</summary>
    private readonly List<Exhaustion> streak = [];

    private readonly HashSet<PendingUnit> onTrial = [];
    private readonly LostWorkers lostWorkers = new();
    private double doneAtStreakStart;
    private ulong lastTicketJudged;
    private int trials;

    public bool IsOnTrial => onTrial.Count > 0;

    /// <summary>The worker that was last given units of the present trial.</summary>
    public WorkerSlot? TrialWorker { get; set; }

    /// <summary>
    /// Whether the job shares no node with other jobs. That lasts after a second trial, since jobs that each fit alone
    /// may not fit together.
    /// </summary>
    public bool RunsAlone => IsOnTrial || trials > 1 || lostWorkers.RunsAlone;

    /// <summary>The last exhaustion, once the job must fail; otherwise null.</summary>
    public Exhaustion? Fatal { get; private set; }

    /// <summary>The exhaustions since the job's last progress that chance does not explain.</summary>
    private int Proven =>
        sinceProgress.Count(exhaustion => exhaustion.GrowingAt is null)
        + DeathSizes.AlikeInARow(sinceProgress.Select(exhaustion => exhaustion.GrowingAt).OfType<long>());

    /// <summary>The job's outcome, once there is a <see cref="Fatal"/> exhaustion.</summary>
    public Outcome Failure()
    {
        if (lostWorkers.IsFatal)
        {
            var losses = $"{lostWorkers.Count} workers died one after another while they ran this job, and none of its "
                + $"units finished meanwhile. The last was {Fatal!.Node}, which ran no other job: see its log";
            return Outcome.Failure("unitFailed", losses);
        }

        var times = Proven >= MaxWithoutProgress
            ? $"{sinceProgress.Count} times without progress"
            : $"{streak.Count} times with little progress";
        var cause = $"workers ran out of memory on this job {times}. "
            + $"The last was {Fatal!.Node}, which ran no other job: {Fatal.Evidence}. "
            + "Give the workers more memory or fewer threads, or split the job";
        return Outcome.Failure(Fatal.Process is null ? "unitFailed" : "outOfMemory", cause);
    }

    /// <summary>Whether the unit may be assigned now.</summary>
    public bool Admits(PendingUnit unit) => !IsOnTrial || onTrial.Contains(unit);

    public bool HasExhausted(string node) => sinceProgress.Exists(exhaustion => exhaustion.Node == node);

    /// <summary>Records an exhaustion of a node that held these attempts of the job.</summary>
    /// <param name="wasAlone">Whether the job had the node to itself.</param>
    /// <param name="lastTicket">The latest ticket of any job.</param>
    public void Add(Exhaustion exhaustion, IReadOnlyList<UnitAttempt> held, bool wasAlone, ulong lastTicket)
    {
        var isNewEvidence = held.Any(attempt => attempt.Ticket > lastTicketJudged);
        if (!isNewEvidence || (IsOnTrial && !wasAlone))
            return;

        lastTicketJudged = lastTicket;
        TrialWorker = null;
        if (!IsOnTrial)
        {
            trials++;
            onTrial.UnionWith(held.Select(attempt => attempt.Pending));
        }

        var done = held[0].Backlog.FractionDone;
        if (streak.Count == 0 || done - doneAtStreakStart >= LittleProgress)
        {
            streak.Clear();
            doneAtStreakStart = done;
        }

        sinceProgress.Add(exhaustion);
        if (wasAlone)
            streak.Add(exhaustion);

        if (Proven >= MaxWithoutProgress || streak.Count >= MaxWithLittleProgress)
            Fatal = exhaustion;
    }

    /// <summary>Counts a worker that died with memory to spare, while it held these attempts of the job.</summary>
    public void AddLoss(WorkerSlot worker, IEnumerable<UnitAttempt> held, bool wasAlone, ulong lastTicket)
    {
        var process = worker.Memory.Last!.Process;
        lostWorkers.Add(process, held, wasAlone, lastTicket);
        if (lostWorkers.IsFatal)
            Fatal = new Exhaustion(worker, process, Evidence: "");
    }

    /// <summary>Withdraws the evidence from a process that proves to be alive: it was frozen or cut off.</summary>
    public void Retract(ulong process)
    {
        if (Fatal is null)
            lostWorkers.Retract(process);

        streak.RemoveAll(exhaustion => exhaustion.Process == process);
        if (sinceProgress.RemoveAll(exhaustion => exhaustion.Process == process) == 0 || sinceProgress.Count > 0)
            return;

        trials--;
        EndTrial();
    }

    /// <summary>
    /// Forgets the exhaustions from before the job's last progress: a stage has ended, or the loss of a node with
    /// memory to spare shows that machines come and go.
    /// </summary>
    public void EndStreak() => streak.Clear();

    public void RecordDone(PendingUnit unit)
    {
        if (Fatal is null)
            lostWorkers.Clear();

        if (onTrial.Remove(unit) && !IsOnTrial)
            EndTrial();
    }

    private void EndTrial()
    {
        onTrial.Clear();
        sinceProgress.Clear();
        TrialWorker = null;
    }
}
