using CreditCluster.Numerics;

namespace CreditCluster.Pricing.Simulation;

/// <summary>An intensity or a short rate that is ready to be simulated on one timeline. It is immutable, and threads share it.</summary>
internal interface IFactor
{
    /// <summary>Whether one normal for each path drives its steps, through which it can be correlated.</summary>
    bool TakesNormals { get; }

    IFactorWalk Walk<T>(RowPool rows)
        where T : unmanaged, ILanes<T>;
}

/// <summary>Takes blocks of paths along the timeline on one thread, without allocating.</summary>
internal interface IFactorWalk
{
    void Restart(StreamAddress block);

    void Advance(int step, Row normals);

    /// <param name="place">In <see cref="Timeline.Observed"/>, of the date that it has reached.</param>
    void Observe(int place, Observation observation);
}

/// <summary>The streams of one block. Keeping them apart lets a change of jumps or rates leave the diffusion as it was.</summary>
internal static class StreamPurpose
{
    public const uint Diffusion = 0;
    public const uint Jumps = 1;
    public const uint Rate = 2;
    public const uint Scrambling = 3;
    public const uint Thresholds = 4;
    public const uint Recovery = 5;

    /// <summary>Added to a Brownian motion's purpose, for the normals that split its steps in two.</summary>
    public const uint Halving = 16;
}
