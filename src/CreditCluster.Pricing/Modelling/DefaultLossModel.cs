using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Modelling;

/// <summary>
/// The joint defaults of one basket, as the pricing methods use them: default probabilities conditional on the common
/// factor, and simulated default times.
/// </summary>
internal abstract class DefaultLossModel
{
    /// <summary>The approximate cost of drawing one issuer's default time on one path, in time steps.</summary>
    public virtual double DrawCost => 4;

    /// <summary>The joint model of constituents that are all under one portfolio model.</summary>
    public static DefaultLossModel Of(Constituent[] constituents) => constituents.Length == 0
        ? new EmptyLossModel()
        : ((PortfolioModel)constituents[0].Issuer.Model).CreateLossModel(constituents);

    /// <summary>
    /// The time grid on which paths are simulated up to the dates; null where default times are drawn without steps.
    /// </summary>
    public virtual TimeGrid? CreateTimeGrid(SimulationSettings settings, IReadOnlyCollection<double> dates) => null;

    /// <summary>The times at which the basket's loss distribution turns sharply, although no curve does.</summary>
    public virtual IEnumerable<double> Kinks(double maturity) => [];

    /// <summary>
    /// A quadrature rule for the common factor. Given the factor, the issuers default independently up to
    /// <paramref name="time"/>.
    /// </summary>
    /// <param name="withDensities">Whether to compute <see cref="FactorState.Densities"/>.</param>
    public abstract IEnumerable<FactorState> FactorStates(double time, bool withDensities);

    /// <summary>Creates a sampler of the basket's default times, for use on one thread.</summary>
    /// <remarks>
    /// On given random numbers, an issuer's default time must not depend on the other issuers' curves. Risk by issuer
    /// relies on that to take one issuer's times from a basket in which all are bumped.
    /// </remarks>
    public abstract IDefaultSampler CreateSampler<T>(SamplerSetup setup, RowPool rows)
        where T : unmanaged, ILanes<T>;
}

/// <summary>One node of the quadrature over a basket's common factor, at one time.</summary>
/// <param name="Weight">The quadrature weight. The weights sum to 1, but some may be negative.</param>
/// <param name="Probabilities">The conditional default probability of one issuer of each constituent.</param>
/// <param name="Densities">
/// The densities of default at the time, already weighted; empty unless they were asked for.
/// </param>
internal readonly record struct FactorState(double Weight, double[] Probabilities, double[] Densities);
