namespace CreditCluster.Pricing.Paths;

/// <summary>What a default loss model needs to create an <see cref="IDefaultSampler"/>.</summary>
/// <param name="Horizon">The time after which defaults are not needed.</param>
/// <param name="Grid">The time grid of the paths; null where default times are drawn without time steps.</param>
/// <param name="IsHalved">True if each step of the original time grid has been split in two.</param>
internal sealed record SamplerSetup(
    double Horizon, NormalGenerator Normals, TimeGrid? Grid = null, Scheme Scheme = Scheme.Qe, bool IsHalved = false)
{
    /// <summary>Whether the second half of a block mirrors the normals of the first.</summary>
    public bool IsAntithetic { get; init; }

    /// <summary>The setup for the same paths with each time step split in two.</summary>
    public SamplerSetup Halved() => this with { Grid = Grid?.Halved(), IsHalved = true };
}
