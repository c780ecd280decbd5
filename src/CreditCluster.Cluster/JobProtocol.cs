using CreditCluster.Work;

namespace CreditCluster.Cluster;

// The messages between a job's owner and the coordinator. The two actors are always in one process.

/// <summary>
/// Asks the coordinator to run a job. The sender becomes the job's owner, and receives <see cref="JobProgress"/>
/// messages and finally <see cref="JobFinished"/>.
/// </summary>
/// <param name="Checkpoint">Saved progress to resume from.</param>
/// <param name="Serial">Orders jobs that share an id: the job with the higher serial replaces the other.</param>
internal sealed record StartJob(string Id, Blob Job, int Priority = 0, byte[]? Checkpoint = null, long Serial = 0);

/// <summary>Tells the coordinator to forget a job and free its workers. Only the job's owner may send it.</summary>
internal sealed record StopJob(string Id);

/// <summary>
/// Asks for a job's progress to save. The answer is <see cref="JobCheckpoint"/>, unless the job has ended.
/// </summary>
internal sealed record TakeCheckpoint(string Id);

/// <summary>A job's progress, serialised for the store.</summary>
/// <param name="Bytes">Null if nothing was done since the last checkpoint, or if memory is short.</param>
internal sealed record JobCheckpoint(byte[]? Bytes);

/// <summary>Tells a job's owner how far the job has come.</summary>
/// <param name="Done">The fraction that is done, from 0 to 1.</param>
/// <param name="Reason">Why the job is waiting, or null.</param>
/// <param name="IsPlanned">True once the job has been read, and its first stage has units to hand out.</param>
internal sealed record JobProgress(
    string Id, double Done, bool HasStarted = false, string? Reason = null, bool IsPlanned = false);

/// <summary>Tells a job's owner that the job has ended, and gives the result.</summary>
internal sealed record JobFinished(string Id, Outcome Outcome)
{
    /// <summary>True if the coordinator's heap was full, perhaps by another job, so the owner may try again.</summary>
    public bool MayRetry { get; init; }

    public static JobFinished OutOfMemory(string id)
    {
        const string Cause = "the coordinator ran out of memory; give it more, or split the job";
        return new JobFinished(id, Outcome.Failure("outOfMemory", Cause)) { MayRetry = true };
    }

    /// <summary>The end of a job on which the coordinator's own work threw.</summary>
    public static JobFinished Threw(string id, Exception error) =>
        error.IsOutOfMemory() ? OutOfMemory(id) : new JobFinished(id, Outcome.Failure("planFailed", error.Message));
}
