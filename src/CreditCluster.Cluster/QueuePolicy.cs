namespace CreditCluster.Cluster;

/// <param name="MostJobs">Unfinished jobs beyond this are refused.</param>
/// <param name="MostBytes">So are those beyond this much JSON in all, since the coordinator holds every unfinished job in memory.</param>
/// <param name="Retention">How long a finished job is kept; null for ever.</param>
public sealed record QueuePolicy(int MostJobs, long MostBytes, TimeSpan? Retention);
