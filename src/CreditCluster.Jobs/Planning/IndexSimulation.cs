using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Indices;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Jobs.Planning;

/// <summary>Makes the simulation group of options on one index.</summary>
internal static class IndexSimulation
{
    public static GroupSimulation Of(FittedMarket market, Trade[] trades)
    {
        var index = market.Indices[trades[0].Index!.Position];
        var options = Array.ConvertAll(trades, trade => (IndexOption)trade.Terms);
        var swaps = Array.ConvertAll(options, option => option.Schedule);

        // No id has a line break, so an index has other random numbers than any issuer.
        var group = new IssuerSimulationGroup(
            $"\n{index.Terms.Id}",
            IndexIntensity.Apply(index.Intensity!, index.Market, swaps),
            [.. options.Select(option => new IntensityIndexOption(option))],
            market.Job.Simulation,
            new ExerciseRule?[trades.Length],
            [.. IndexValuation.BumpedIntensities(index, swaps, market.Risk)]);
        return new GroupSimulation(group, valuation => IndexValuation.Complete(valuation, index));
    }
}
