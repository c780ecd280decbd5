namespace CreditCluster.Cluster.Coordination;

/// <summary>Chooses the job whose units each worker gets next, and gives it as many as it has room for.</summary>
internal sealed class Assignment(
    IReadOnlyCollection<Backlog> backlogs, IReadOnlyCollection<WorkerSlot> slots, Leases leases, Timing timing)
{
    /// <summary>Each thread has work to do, and as much again to start while its values are in transit.</summary>
    private const int Depth = 2;

    /// <summary>The limit on a worker's units, which keeps its answer to a heartbeat within a frame.</summary>
    private const int MaxHeld = 8_000;

    /// <summary>The tests of whether a worker has room for a job. All workers are filled by each in turn.</summary>
    private static readonly Func<WorkerSlot, Backlog, bool>[] RoomTests =
    [
        // An idle thread.
        (slot, _) => slot.DepthFrom(int.MinValue) < 1,

        // Less urgent units do not count, since the worker lets this job overtake them.
        (slot, job) => slot.DepthFrom(job.Priority) < 1,
        (slot, job) => slot.DepthFrom(job.Priority) < Depth,

        // A job that no worker serves need not wait for a whole run of another job to end.
        (slot, job) =>
            job.Load == 0 && slot.Backlogs.Count < Depth * slot.Threads && slot.DepthFrom(job.Priority) < 2 * Depth,
    ];

    /// <summary>Gives the workers runs in turn, until none has room.</summary>
    /// <param name="clusterThreads">The threads of all workers.</param>
    public List<Run> Fill(IEnumerable<WorkerSlot> candidates, int clusterThreads, TimeSpan now)
    {
        List<Run> runs = [];
        if (!backlogs.Any(backlog => backlog.HasWork))
            return runs;

        foreach (var hasRoom in RoomTests)
        {
            Queue<WorkerSlot> turns = new(candidates.Where(slot => slot.LastAnswered is not null));
            while (turns.TryDequeue(out var slot))
            {
                if (slot.Attempts.Count >= MaxHeld || ChooseJob(slot, now) is not { } job || !hasRoom(slot, job))
                    continue;

                runs.Add(StartRun(job, slot, clusterThreads, now));
                turns.Enqueue(slot);
            }
        }

        return runs;
    }

    /// <summary>What <see cref="WorkerSlot.SoleJob"/> must be for a worker to take this job's units.</summary>
    private static string? SoleJobFor(Backlog backlog) => backlog.Memory.RunsAlone ? backlog.Stage.Job : null;

    private static (long, long, ulong) Rank(Backlog backlog) =>
        (-(long)backlog.Priority, backlog.Load, backlog.LastTurn);

    /// <summary>A change of sole job makes the node open its jobs again, so equal priorities change seldom.</summary>
    private static bool IsWorthAChange(Backlog next, Backlog present, WorkerSlot slot, TimeSpan now) =>
        next.Priority > present.Priority
        || (now >= slot.SettledUntil && 2 * next.Load <= present.Load - slot.LoadOf(present));

    private Run StartRun(Backlog job, WorkerSlot slot, int clusterThreads, TimeSpan now)
    {
        var isChange = slot.SoleJob != SoleJobFor(job);
        if (isChange)
        {
            slot.SoleJob = SoleJobFor(job);
            slot.SettledUntil = now + timing.UnitLease;
        }

        if (job.Memory.IsOnTrial)
            job.Memory.TrialWorker = slot;

        return new Run(leases.StartRun(job, slot, clusterThreads, now), ClearsMemory: isChange);
    }

    /// <summary>
    /// The highest priority first, then the job with the least load on all workers, then the job that has waited
    /// longest. Null if there is no work, or if the worker must first finish its units to change its sole job.
    /// </summary>
    private Backlog? ChooseJob(WorkerSlot slot, TimeSpan now)
    {
        List<Backlog> open = [.. backlogs.Where(backlog => backlog.HasWorkFor(slot) && MayBeTriedOn(backlog, slot))];
        var best = open.MinBy(Rank);
        if (best is null || SoleJobFor(best) == slot.SoleJob)
            return best;

        var present = open.Where(backlog => SoleJobFor(backlog) == slot.SoleJob).MinBy(Rank);
        if (present is not null && !IsWorthAChange(best, present, slot, now))
            return present;

        var overtakes = !best.Memory.RunsAlone && slot.DepthFrom(best.Priority) == 0;
        return overtakes || slot.Backlogs.All(held => held == best) ? best : null;
    }

    /// <summary>
    /// A trial runs on one worker at a time. It avoids the nodes that ran out while there are others, which may have
    /// more memory.
    /// </summary>
    private bool MayBeTriedOn(Backlog backlog, WorkerSlot slot)
    {
        var record = backlog.Memory;
        if (!record.IsOnTrial)
            return true;

        if (record.TrialWorker is { } worker && worker.LoadOf(backlog) > 0)
            return worker == slot;

        return !record.HasExhausted(slot.Node)
            || slots.All(other => other.LastAnswered is null || record.HasExhausted(other.Node));
    }
}
