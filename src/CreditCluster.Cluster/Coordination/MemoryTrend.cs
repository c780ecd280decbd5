using CreditCluster.Cluster.Wire;

namespace CreditCluster.Cluster.Coordination;

/// <summary>
/// What a node has reported of its memory. A node that is killed cannot say why, so this is the evidence of whether it
/// ran out.
/// </summary>
internal sealed class MemoryTrend
{
    /// <summary>A smaller rise is no new peak.</summary>
    private const long PeakStepBytes = 2 << 20;

    /// <summary>Any job may add this much to a new node, in compiled code and young objects.</summary>
    private const long OrdinaryGrowthBytes = 48 << 20;

    /// <summary>Memory is still growing if its last peak is at most this many heartbeats old.</summary>
    private const int GrowingHeartbeats = 3;

    private long lowest = long.MaxValue;
    private TimeSpan peakAt;
    private TimeSpan lastAt;

    /// <summary>The node's last report; null before the first.</summary>
    public MemoryUse? Last { get; private set; }

    /// <summary>About the most bytes that the node has reported.</summary>
    public long Peak { get; private set; }

    public bool IsAtLimit => Last is { Limit: > 0 } && Last.Bytes >= Last.Limit;

    public void Record(MemoryUse use, TimeSpan now)
    {
        Last = use;
        lastAt = now;
        lowest = Math.Min(lowest, use.Bytes);
        if (use.Bytes < Peak + PeakStepBytes)
            return;

        Peak = use.Bytes;
        peakAt = now;
    }

    /// <summary>
    /// True if the node was last at its limit, or was still growing past all that it had used before. The second covers
    /// the limits that a node cannot see, such as a watchdog's or what other processes leave it.
    /// </summary>
    public bool SuggestsExhaustion(Timing timing)
    {
        var isGrowing = Peak - lowest > OrdinaryGrowthBytes && lastAt - peakAt <= GrowingHeartbeats * timing.Heartbeat;
        return IsAtLimit || isGrowing;
    }
}
