using System.Diagnostics;

namespace CreditCluster.Cluster.Remote;

/// <summary>Polls a server until one job has ended, and goes on through restarts of the coordinator.</summary>
/// <param name="client">
/// Its retry limits become <see cref="RetryLimits.Outage"/> once the job has been seen unfinished.
/// </param>
public sealed class JobPoller(ServerClient client, string id)
{
    /// <summary>
    /// The pause between two polls, as a share of the time waited so far. A job's end is noticed at most this much
    /// late.
    /// </summary>
    private const double PauseShare = 0.02;

    private const double ShortestPauseSeconds = 0.025;
    private const double LongestPauseSeconds = 0.5;

    private readonly Stopwatch waited = Stopwatch.StartNew();

    /// <summary>
    /// The job's latest known state. If it is set beforehand, waiting begins with a pause and not with a poll.
    /// </summary>
    public JobView? LastSeen { get; set; }

    /// <summary>True once the waiting has lasted so long that the job is not a quick one.</summary>
    public bool HasWaitedLong => waited.Elapsed.TotalSeconds >= 2;

    private TimeSpan Pause => TimeSpan.FromSeconds(
        Math.Clamp(PauseShare * waited.Elapsed.TotalSeconds, ShortestPauseSeconds, LongestPauseSeconds));

    /// <summary>Waits for the job to end, and returns its final state.</summary>
    /// <param name="onPoll">Called with the state that each poll finds.</param>
    public async Task<JobView> WaitAsync(Action<JobView> onPoll, CancellationToken cancellation)
    {
        while (LastSeen is not { Ended: not null })
        {
            if (LastSeen is not null)
            {
                client.RetryLimits = RetryLimits.Outage;
                await Task.Delay(Pause, cancellation).ConfigureAwait(false);
            }

            LastSeen = await client.GetAsync<JobView>(ServerClient.PathOf(id), cancellation).ConfigureAwait(false);
            onPoll(LastSeen);
        }

        return LastSeen;
    }
}
