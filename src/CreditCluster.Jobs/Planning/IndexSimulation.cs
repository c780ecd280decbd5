using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Indices;
using CreditCluster.Pricing.Risk;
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
        var scenarios = ScenariosOf(index, market, swaps);

        // No id has a line break, so an index has other random numbers than any issuer.
        var group = new IssuerSimulationGroup(
            $"\n{index.Terms.Id}",
            IndexIntensity.Apply(index.Intensity!, index.Market, swaps),
            [.. options.Select(option => new IntensityIndexOption(option))],
            market.Job.Simulation,
            new ExerciseRule?[trades.Length],
            [.. IndexValuation.BumpedIntensities(index, swaps, market.Risk), .. scenarios?.Variants ?? []]);
        var bumped = index.BumpedFor(market.Risk);
        return new GroupSimulation(
            group, value => IndexValuation.Complete(scenarios?.Complete(value) ?? value, bumped));
    }

    /// <summary>Null if there are no scenarios.</summary>
    private static ScenarioVariants<BumpedIssuer>? ScenariosOf(
        CalibratedIndex index, FittedMarket market, CdsSchedule[] swaps)
    {
        if (IndexRevaluation.Of(market, index) is not { } revaluation)
            return null;

        var lastExpiry = swaps.Max(swap => swap.Start);
        BumpedIssuer VariantOf(int scenario)
        {
            var variant = revaluation.AsBumped(scenario, swaps);
            variant.Issuer.RequireScheme(market.Job.Simulation.Scheme, lastExpiry, rate: null);
            return variant;
        }

        return new(revaluation.Ids, revaluation.Moves, VariantOf);
    }
}
