namespace CreditCluster.Cluster;

/// <summary>The protocol's pace. Every interval follows from one, so that tests can run it faster.</summary>
/// <param name="Beat">How often nodes offer their threads and the coordinator calls its workers.</param>
internal sealed record Timing(TimeSpan Beat)
{
    public static readonly Timing Default = new(TimeSpan.FromMilliseconds(500));

    /// <summary>A unit that its worker has not vouched for in this time is given to another. A wrong guess only wastes work.</summary>
    public TimeSpan Lease => 8 * Beat;

    /// <summary>The least time for which a unit runs before it counts as a straggler.</summary>
    public TimeSpan Patience => 2 * Beat;

    /// <summary>How often a job's progress is saved.</summary>
    public TimeSpan Checkpoint => 4 * Beat;

    /// <summary>A standby takes over from a coordinator that has not written to the store in this time.</summary>
    public TimeSpan Term => 20 * Beat;

    /// <summary>How long a node keeps an input that no unit has asked for.</summary>
    public TimeSpan InputLifetime => 120 * Beat;
}
