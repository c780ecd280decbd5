using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Jobs.Planning;

/// <summary>Makes the simulation group of trades on one basket.</summary>
internal static class BasketSimulation
{
    public static GroupSimulation Of(FittedMarket market, Trade[] trades, RegressionOutput regressions)
    {
        var basket = new CalibratedBasket(market, trades[0].Issuers);
        var group = new BasketSimulationGroup(
            basket.Name,
            basket.Basket,
            [.. trades.Select(trade => (BasketContract)trade.Terms)],
            market.Job.Simulation,
            Array.ConvertAll(basket.Bumps, basket.After),
            basket.CreateIssuerMoves())
        {
            PilotValues = regressions.PilotValues.GetValueOrDefault(trades[0].Id),
        };
        return new GroupSimulation(group, basket.WithRiskWarning);
    }
}
