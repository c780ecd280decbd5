using CreditCluster.Cluster.Coordination;
using CreditCluster.Cluster.Storage;

namespace CreditCluster.Cluster.Bookkeeping;

/// <summary>
/// Finds the job that makes coordinators outgrow their memory. It decides which jobs may run, and which of them a death
/// of this coordinator would count against. It has no clock and does no I/O.
/// </summary>
/// <remarks>
/// A dying process writes nothing, so the ledger records beforehand which jobs are at risk, and the size of the process
/// while that grows. Saved progress clears a job's deaths. A job that one more death or full heap would fail is a
/// suspect, and runs alone until it saves progress or ends. So what fails a job is never shared with another.
/// </remarks>
internal sealed class Probation
{
    /// <summary>A job fails when this many coordinators have died growing, at about one size.</summary>
    private const int MaxDeathsAtOneSize = 3;

    /// <summary>
    /// A job fails after this many deaths of any kind, since a limit may vary, or be passed between two records.
    /// </summary>
    private const int MaxDeaths = 10;

    /// <summary>A busy job is at risk once the heap has grown by this many bytes since the job started.</summary>
    private const long RiskyGrowth = 64 << 20;

    /// <summary>A job of this many bytes takes <see cref="RiskyGrowth"/> to read, so it is at risk at once.</summary>
    private const long RiskySize = 4 << 20;

    /// <summary>For each running job's key, the smallest heap since the job started.</summary>
    private readonly Dictionary<long, long> leastHeap = [];

    /// <summary>The keys of the jobs that may be what fills the memory.</summary>
    private readonly HashSet<long> usingMemory = [];

    /// <summary>The keys of the jobs that have found the heap full again and again.</summary>
    private readonly HashSet<long> shortOfHeap = [];

    /// <summary>True if this process computes units too, so that any job's unit could crash it.</summary>
    public bool HasLocalWorker { get; init; }

    /// <summary>True if a job may be what fills the memory, so that the size at a death would be evidence.</summary>
    public bool SuspectsMemory => usingMemory.Count > 0;

    /// <summary>The suspect that runs alone; null if there is none, and all jobs may run.</summary>
    public JobRecord? OnTrial { get; private set; }

    /// <summary>
    /// True for the first seconds of a term, during which a suspect that has seen deaths waits. Whatever kills each
    /// coordinator at one time after its start would otherwise find it at one size too, as a limit does.
    /// </summary>
    public bool IsNewTerm { get; set; } = true;

    /// <summary>Why the deaths that count against the job make it fail; null if they do not.</summary>
    public static string? CauseToFail(JobRecord job)
    {
        if (DeathSizes.AlikeInARow(job.DeathSizes) >= MaxDeathsAtOneSize)
        {
            return $"the coordinator died {MaxDeathsAtOneSize} times while this job filled its memory, "
                + $"each time growing past about {job.DeathSizes[^1] >> 20} MB";
        }

        return job.Deaths >= MaxDeaths
            ? $"the coordinator died {job.Deaths} times while it ran this job, which made no progress"
            : null;
    }

    /// <summary>True if the job may run now. A job that must fail always may: it only saves its failure.</summary>
    public bool MayRun(JobRecord job) =>
        OnTrial is null
        || CauseToFail(job) is not null
        || (OnTrial.Key == job.Key && !(IsNewTerm && job.Deaths > 0));

    /// <summary>Chooses the suspect to run alone, by priority and then by age.</summary>
    /// <param name="unfinished">The unfinished jobs, oldest first.</param>
    public void ChooseTrial(IEnumerable<JobRecord> unfinished) =>
        OnTrial = unfinished.Where(IsSuspect).MaxBy(job => job.Priority);

    /// <summary>Notes whether a job must run alone because it finds the heap full.</summary>
    public void SetShortOfHeap(JobRecord job, bool isShort)
    {
        if (isShort)
            shortOfHeap.Add(job.Key);
        else
            shortOfHeap.Remove(job.Key);
    }

    public bool IsRunning(JobRecord job) => leastHeap.ContainsKey(job.Key);

    /// <summary>Notes that a job starts to run.</summary>
    /// <param name="heap">The bytes on the managed heap now.</param>
    public void Start(JobRecord job, long heap) => leastHeap[job.Key] = heap;

    public void Stop(JobRecord job)
    {
        leastHeap.Remove(job.Key);
        usingMemory.Remove(job.Key);
    }

    /// <summary>Whether a death of the coordinator now would count against the job.</summary>
    /// <param name="isBusy">False while the job only waits, or while an upload may be what fills the memory.</param>
    /// <param name="heap">The bytes on the managed heap now.</param>
    public bool IsAtRisk(JobRecord job, bool isBusy, long heap)
    {
        if (!leastHeap.TryGetValue(job.Key, out var least))
            return false;

        leastHeap[job.Key] = Math.Min(least, heap);

        // A job stays at risk while it is busy, so that each garbage collection does not cost two writes.
        if (!isBusy)
            usingMemory.Remove(job.Key);
        else if (job.Bytes >= RiskySize || heap - least >= RiskyGrowth)
            usingMemory.Add(job.Key);

        return usingMemory.Contains(job.Key) || (isBusy && HasLocalWorker);
    }

    private bool IsSuspect(JobRecord job)
    {
        var isOneDeathAway =
            job.Deaths == MaxDeaths - 1 || DeathSizes.AlikeInARow(job.DeathSizes) == MaxDeathsAtOneSize - 1;
        return CauseToFail(job) is null && (isOneDeathAway || shortOfHeap.Contains(job.Key));
    }
}
