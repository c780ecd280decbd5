using CreditCluster.Numerics;

namespace CreditCluster.Pricing.Simulation;

/// <summary>A model that is ready to simulate on one timeline. It is immutable, and threads share it.</summary>
internal interface IPathModel
{
    IPathGenerator CreateGenerator<T>(RowPool rows)
        where T : unmanaged, ILanes<T>;
}

/// <summary>Makes blocks of paths on one thread, without allocating.</summary>
internal interface IPathGenerator
{
    /// <param name="observations">To be filled: one for each of <see cref="Timeline.Observed"/>.</param>
    void Generate(StreamAddress block, Observation[] observations, CancellationToken cancellation);
}

/// <summary>A block's paths on one date.</summary>
/// <param name="Weight">Each path's survival probability over today's curve's, so its mean is 1. No default time is drawn.</param>
/// <param name="State">The model's state; null where no claim needs it.</param>
internal sealed record Observation(Row Weight, Row? State);

/// <summary>The streams of one block. Keeping them apart lets a change of jumps leave the diffusion as it was.</summary>
internal static class StreamPurpose
{
    public const uint Diffusion = 0;
    public const uint Jumps = 1;
}
