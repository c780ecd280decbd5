namespace CreditCluster.Cluster.Remote;

/// <summary>How long a <see cref="ServerClient"/> keeps repeating a call that fails.</summary>
/// <param name="Unreachable">The limit while no server has been reached at all.</param>
/// <param name="Unavailable">The limit once a server has been reached that cannot serve the call yet.</param>
public readonly record struct RetryLimits(TimeSpan Unreachable, TimeSpan Unavailable)
{
    /// <summary>Tries each server once.</summary>
    public static RetryLimits None => default;

    /// <summary>
    /// Fails at once if no server is there, but waits long enough for another coordinator to take over.
    /// </summary>
    public static RetryLimits Takeover { get; } = new(TimeSpan.Zero, TimeSpan.FromSeconds(30));

    /// <summary>Waits through an outage of an hour. For waiting on a job that is known to be stored.</summary>
    public static RetryLimits Outage { get; } = new(TimeSpan.FromHours(1), TimeSpan.FromHours(1));
}
