using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Risk;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Jobs.Planning;

/// <summary>Makes the simulation group of trades on one basket.</summary>
internal static class BasketSimulation
{
    public static GroupSimulation Of(FittedMarket market, Trade[] trades, RegressionOutput regressions)
    {
        var basket = new CalibratedBasket(market, trades[0].Issuers);
        var scenarios = ScenariosOf(basket, market, trades);
        var group = new BasketSimulationGroup(
            basket.Name,
            basket.Basket,
            [.. trades.Select(trade => (BasketContract)trade.Terms)],
            market.Job.Simulation,
            [.. basket.Bumps.Select(basket.After), .. scenarios?.Variants ?? []],
            basket.CreateIssuerMoves())
        {
            PilotValues = regressions.PilotValues.GetValueOrDefault(trades[0].Id),
        };
        return new GroupSimulation(group, value => basket.WithRiskWarning(scenarios?.Complete(value) ?? value));
    }

    /// <summary>Null if there are no scenarios, or no trade has a present value.</summary>
    private static ScenarioVariants<BumpedBasket>? ScenariosOf(
        CalibratedBasket basket, FittedMarket market, Trade[] trades)
    {
        if (!trades.Any(trade => trade.Terms.HasPv) || basket.Scenarios is not { } scenarios)
            return null;

        var horizon = trades.Max(trade => trade.Terms.Maturity);
        void Check(ModelledIssuer issuer) => issuer.RequireScheme(market.Job.Simulation.Scheme, horizon, rate: null);

        return new(scenarios.Ids, scenarios.Moves, scenario => scenarios.AsBumped(scenario, basket.Basket, Check));
    }
}
