using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing.Contracts;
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
        var horizon = scenarios is null ? 0 : trades.Max(trade => trade.Terms.Dates.Last());
        var (variants, failures) = scenarios?.Variants(market.Job.Simulation.Scheme, horizon) ?? ([], []);
        var group = new IssuerSimulationGroup(
            id,
            market.Issuers[position].Modelled,
            [.. trades.Select(trade => (Contract)trade.Terms)],
            market.Job.Simulation,
            [.. trades.Select(trade => regressions.Rules.GetValueOrDefault((trade.Id, null)))],
            [.. market.BumpedIssuersOf(position), .. variants],
            market.Risk.Contains(RiskMeasure.JumpToDefault),
            market.Risk.Contains(RiskMeasure.IssuerJumpToDefault) ? id : null)
        {
            Scenarios = scenarios,
            ScenarioRules = (trade, scenario) => regressions.Rules.GetValueOrDefault((trades[trade].Id, scenario)),
        };
        return new GroupSimulation(
            group, value => scenarios is null ? value : ScenarioProfits.Complete(value, scenarios.Ids, failures));
    }
}
