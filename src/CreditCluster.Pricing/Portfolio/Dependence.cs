using CreditCluster.Numerics;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Pricing.Portfolio;

/// <summary>
/// What a portfolio model offers the pricing methods, for one basket: default probabilities given its factor, and default times.
/// </summary>
internal abstract class Dependence
{
    /// <summary>The times that its paths step through up to the dates; null where default times are drawn whole.</summary>
    public virtual Timeline? Grid(SimulationSettings settings, IReadOnlyCollection<double> dates) => null;

    /// <summary>A quadrature rule for the common factor, given which the issuers default independently up to this time.</summary>
    /// <param name="withRates">Whether <see cref="FactorState.Rates"/> are wanted.</param>
    public abstract IEnumerable<FactorState> States(double time, bool withRates);

    public abstract IDefaultSampler Sampler<T>(SamplerSetup setup, RowPool rows)
        where T : unmanaged, ILanes<T>;
}

/// <param name="Weight">They sum to 1, but some may be negative.</param>
/// <param name="Probabilities">Of default, for one issuer of each holding.</param>
/// <param name="Rates">The densities of default at that time, already weighted; empty unless they were asked for.</param>
internal readonly record struct FactorState(double Weight, double[] Probabilities, double[] Rates);

/// <param name="Horizon">Later defaults are not wanted.</param>
/// <param name="Grid">As <see cref="Dependence.Grid"/> gave it, or with its steps halved.</param>
internal sealed record SamplerSetup(
    double Horizon, Normals Normals, Timeline? Grid = null, Scheme Scheme = Scheme.Qe, bool IsHalved = false)
{
    public SamplerSetup Halved() => this with { Grid = Grid?.Halved(), IsHalved = true };
}

/// <summary>Draws blocks of default times on one thread.</summary>
internal interface IDefaultSampler
{
    void Draw(StreamAddress block, DefaultLog defaults, CancellationToken cancellation);
}
