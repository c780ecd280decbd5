using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Risk;
using CreditCluster.Pricing.Scenarios;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Jobs.Planning;

/// <summary>Makes the simulation group of trades on one issuer.</summary>
internal static class IssuerSimulation
{
    public static GroupSimulation Of(FittedMarket market, Trade[] trades, RegressionOutput regressions)
    {
        var position = trades[0].Issuers[0];
        var id = market.Job.Issuers[position].Id;
        var scenarios = trades.Any(trade => trade.Terms.HasPv) ? market.Scenarios?.OfIssuer(position) : null;
        List<ScenarioFailure> failures = [];
        var variants = scenarios is null ? [] : VariantsOf(scenarios, market, trades, failures);
        var group = new IssuerSimulationGroup(
            id,
            market.Issuers[position].Modelled,
            [.. trades.Select(trade => (Contract)trade.Terms)],
            market.Job.Simulation,
            [.. trades.Select(trade => regressions.Rules.GetValueOrDefault(trade.Id))],
            [.. market.BumpedIssuersOf(position), .. variants],
            market.Risk.Contains(RiskMeasure.JumpToDefault),
            market.Risk.Contains(RiskMeasure.IssuerJumpToDefault) ? id : null)
        {
            Scenarios = scenarios,
        };
        return new GroupSimulation(
            group, value => scenarios is null ? value : ScenarioProfits.Complete(value, scenarios.Ids, failures));
    }

    /// <summary>The issuer in each scenario that needs paths, unless it cannot be fitted or simulated there.</summary>
    private static List<BumpedIssuer> VariantsOf(
        IssuerScenarios scenarios, FittedMarket market, Trade[] trades, List<ScenarioFailure> failures)
    {
        var horizon = trades.Max(trade => trade.Terms.Dates.Last());
        List<BumpedIssuer> variants = [];
        foreach (var (scenario, id) in scenarios.Ids.Index().Where(each => !scenarios.NeedsNoRevaluation(each.Index)))
        {
            try
            {
                var variant = scenarios.AsBumped(scenario);
                variant.Issuer.RequireScheme(market.Job.Simulation.Scheme, horizon, market.Rate?.Rate);
                variants.Add(variant);
            }
            catch (PricingException error)
            {
                failures.Add(new ScenarioFailure(id, error.Message));
            }
        }

        return variants;
    }
}
