using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Jobs.Planning;

/// <summary>The simulation group of some trades.</summary>
/// <param name="Complete">Adds to a trade's valuation what the group does not know, such as warnings.</param>
internal sealed record GroupSimulation(SimulationGroup Group, Func<Valuation, Valuation> Complete);
