namespace CreditCluster.Cluster.Coordination;

/// <summary>
/// The workers that have died, for no known cause, while they held one job's units and since any unit of it finished.
/// A unit that crashes its process leaves no other evidence.
/// </summary>
/// <remarks>
/// Machines also come and go, so the limits are far above what chance gives. Workers that die together count once, and
/// one that answers again no longer counts.
/// </remarks>
internal sealed class LostWorkers
{
    /// <summary>After this many, the job shares no node with other jobs, so that it is not blamed for one.</summary>
    private const int MaxBesideOtherJobs = 10;

    /// <summary>A job fails when this many more have died that ran no other job.</summary>
    private const int MaxAlone = 10;

    private readonly HashSet<ulong> processes = [];
    private ulong lastTicketCounted;

    public int Count => processes.Count;

    public bool RunsAlone => Count >= MaxBesideOtherJobs;

    public bool IsFatal => Count >= MaxBesideOtherJobs + MaxAlone;

    /// <summary>Counts a process that held these attempts, unless it got them before the last one was lost.</summary>
    /// <param name="lastTicket">The latest ticket of any job.</param>
    public void Add(ulong process, IEnumerable<UnitAttempt> held, bool wasAlone, ulong lastTicket)
    {
        if (held.All(attempt => attempt.Ticket <= lastTicketCounted) || (RunsAlone && !wasAlone))
            return;

        processes.Add(process);
        lastTicketCounted = lastTicket;
    }

    public void Retract(ulong process) => processes.Remove(process);

    public void Clear() => processes.Clear();
}
