using CreditCluster.Cluster.Wire;

namespace CreditCluster.Cluster.Coordination;

/// <summary>Decides whether a worker ran out of memory, and enters that in the records of the jobs it held.</summary>
internal sealed class MemoryBlame(
    IReadOnlyCollection<Backlog> backlogs, IReadOnlyCollection<WorkerSlot> slots, Leases leases, Timing timing)
{
    /// <summary>Suspects every job on the node of an attempt that threw, since any may have used the memory.</summary>
    public void RecordException(UnitAttempt attempt, string cause)
    {
        var slot = attempt.Slot;
        var held = slot.Attempts.Where(other => other == attempt || other.Backlog != attempt.Backlog);
        Suspect(slot, held, new Exhaustion(slot, Process: null, $"a unit threw {cause}"));
    }

    /// <summary>Suspects the jobs that a silent worker held, if it seems to have run out of memory.</summary>
    public void RecordSilence(WorkerSlot slot)
    {
        // A process that has joined again as a new worker was only cut off.
        bool IsSameProcess(WorkerSlot other) =>
            other.LastAnswered > slot.LastAnswered && other.Memory.Last?.Process == slot.Memory.Last!.Process;

        if (!slot.Memory.SuggestsExhaustion(timing) || slots.Any(IsSameProcess))
        {
            foreach (var backlog in slot.Backlogs)
                backlog.Memory.EndStreak();

            if (slot.Memory.Last is not null && !slots.Any(IsSameProcess))
                CountLoss(slot);

            return;
        }

        var trend = slot.Memory;
        var state = trend.IsAtLimit ? "at its limit" : "and growing";
        var evidence = $"it died using {trend.Last!.Bytes >> 20} MB {state}";
        var exhaustion = new Exhaustion(slot, trend.Last.Process, evidence)
        {
            GrowingAt = trend.IsAtLimit ? null : trend.Peak,
        };
        Suspect(slot, slot.Attempts.Where(attempt => attempt.Issued <= slot.LastAnswered), exhaustion);
    }

    /// <summary>Withdraws the evidence from a process that has fallen silent before, and now answers.</summary>
    public void Retract(MemoryUse memory)
    {
        foreach (var backlog in backlogs)
            backlog.Memory.Retract(memory.Process);
    }

    private void CountLoss(WorkerSlot slot)
    {
        foreach (var job in slot.Attempts.GroupBy(attempt => attempt.Backlog))
            job.Key.Memory.AddLoss(slot, job, slot.SoleJob == job.Key.Stage.Job, leases.LastTicket);
    }

    private void Suspect(WorkerSlot slot, IEnumerable<UnitAttempt> held, Exhaustion exhaustion)
    {
        foreach (var job in held.GroupBy(attempt => attempt.Backlog))
            job.Key.Memory.Add(exhaustion, [.. job], slot.SoleJob == job.Key.Stage.Job, leases.LastTicket);
    }
}
