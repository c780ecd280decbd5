using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The pilot paths of a simulated basket's control variates, where they would hold a thread for too long. Their blocks
/// are then units of their own, and every node fits the coefficients to the values that those return.
/// </summary>
/// <param name="FirstTradeId">The id of the first trade of the basket's simulation group.</param>
internal sealed record CostlyPilot(string FirstTradeId, BasketPilot Paths)
{
    /// <summary>In path steps. A cheaper pilot is simulated by each node in its first unit.</summary>
    private const double MinCost = 1 << 25;

    /// <summary>The most bytes that a job's pilots may return, since every node receives them all.</summary>
    private const long MaxBytes = 16 << 20;

    /// <summary>The job's costly pilots, from the costliest on and as far as their values fit.</summary>
    public static CostlyPilot[] Of(FittedMarket market, Trade[] trades)
    {
        var job = market.Job;
        if (!job.Simulation.UsesControls)
            return [];

        var pilots =
            from trade in trades
            where trade is { Method: PricingMethod.MonteCarlo, GroupKey.IsBasket: true }
            group trade by trade.Issuers into onBasket
            let basket = new CalibratedBasket(market, onBasket.Key)
            let contracts = onBasket.Select(trade => (BasketContract)trade.Terms)
            let paths = new BasketPilot(basket.Name, basket.Basket, [.. contracts], job.Simulation)
            where paths.Blocks * paths.BlockCost > MinCost
            orderby paths.BlockCost descending
            select new CostlyPilot(onBasket.First().Id, paths);

        List<CostlyPilot> fitting = [];
        var bytes = 0L;
        foreach (var pilot in pilots.Where(pilot => bytes + pilot.Paths.Bytes <= MaxBytes))
        {
            fitting.Add(pilot);
            bytes += pilot.Paths.Bytes;
        }

        return [.. fitting];
    }
}
