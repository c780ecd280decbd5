using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Exposure;

/// <summary>What one simulation of a netting set is to find. Making it prepares nothing.</summary>
/// <param name="IdOf">Gives a member's id by its number. The id selects its random streams.</param>
/// <param name="IssuerOf">Gives a member today. Its model is JCIR++ or deterministic.</param>
/// <param name="Settings">The paths are plain and pseudo-random, whatever variance reduction these ask for.</param>
public sealed record ExposureSetup(
    NettingSet Set,
    Func<int, string> IdOf,
    Func<int, ModelledIssuer> IssuerOf,
    IntensityCorrelation Correlation,
    SimulationSettings Settings)
{
    /// <summary>The approximate cost of one member on one date, in time steps.</summary>
    private const double DateCost = 3;

    /// <summary>The same for one issuer with a default correlation, on one path and for all the dates.</summary>
    private const double RevealedCost = 1_500;

    /// <summary>The bumps and scenarios under which the CVA is found again.</summary>
    public ExposureVariant[] Variants { get; init; } = [];

    /// <summary>False if only the changes of the CVA in the variants are wanted.</summary>
    public bool HasProfiles { get; init; } = true;

    /// <summary>The number of time steps in one path, summed over the members.</summary>
    public long CountSteps() => (CreateGrid().Steps.Times.Length - 1L) * Set.Members.Length;

    /// <summary>The approximate cost of one path in time steps.</summary>
    /// <param name="movedMembers">The number of members that the variants move, summed over the variants.</param>
    public double EstimatePathCost(long movedMembers)
    {
        var members = Set.Members;
        var stochasticCount = members.Count(member => IssuerOf(member).Model is not DeterministicModel);
        var steps = (double)CreateGrid().Steps.Times.Length * stochasticCount;
        var valuationCost = DateCost * Set.Dates.Length + RevealedCost * Set.DefaultCorrelations.Count / members.Length;
        return steps + valuationCost * (members.Length + 2 * movedMembers);
    }

    internal ExposureGrid CreateGrid() =>
        new(Set, Settings.StepsPerYear, Set.Members.SelectMany(member => IssuerOf(member).Knots));
}
