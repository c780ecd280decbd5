using CreditCluster.Cluster.Storage;

namespace CreditCluster.Cluster.Bookkeeping;

// The messages between the ledger and the keepers of its jobs.

/// <summary>To a keeper: load the job and have it run.</summary>
internal sealed record RunJob;

/// <summary>To a keeper: stop running the job, and free its memory, until the next <see cref="RunJob"/>.</summary>
internal sealed record HoldJob;

/// <summary>To a keeper: whether all other jobs are being held for its job's sake.</summary>
internal sealed record Isolation(bool IsAlone);

/// <summary>To the ledger: whether the job should run alone, because it finds the heap full.</summary>
internal sealed record TrialNeeded(string Id, bool IsNeeded);

/// <summary>To a keeper: the job's end is in the journal, so the keeper can stop.</summary>
internal sealed record EndRecorded;

/// <summary>To the ledger: a checkpoint with new work is in the store.</summary>
/// <param name="Done">The fraction of the job that is done.</param>
internal sealed record CheckpointSaved(string Id, double Done);

/// <summary>To the ledger: the job's result is in the store.</summary>
/// <param name="Cause">Why the job failed; empty if it did not.</param>
internal sealed record ResultSaved(JobRecord Job, Ending Ending, string Cause);

/// <summary>To the ledger: the store has failed for a job, or works again.</summary>
/// <param name="Reason">Why the job waits; null once the store works.</param>
internal sealed record StoreWait(string Id, string? Reason);
