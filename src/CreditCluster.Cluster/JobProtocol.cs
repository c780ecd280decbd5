using CreditCluster.Jobs.Work;

namespace CreditCluster.Cluster;

// What a job's owner and the coordinator say to each other. They are always in one process.

/// <summary>The sender becomes the job's owner. It gets <see cref="JobProgress"/> and at last <see cref="JobFinished"/>.</summary>
internal sealed record StartJob(string Id, Blob Job, int Priority = 0);

/// <summary>Forgets the job and frees its workers.</summary>
internal sealed record StopJob(string Id);

/// <param name="Done">From 0 to 1.</param>
internal sealed record JobProgress(string Id, double Done);

internal sealed record JobFinished(string Id, Outcome Outcome);
