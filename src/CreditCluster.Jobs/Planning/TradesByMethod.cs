using CreditCluster.Jobs.Definition;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Simulation;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>The trades that can be valued, grouped by pricing method and by the work that they share.</summary>
internal sealed class TradesByMethod
{
    /// <summary>The series without Monte Carlo: single names in closed form and by PDE, baskets, indices.</summary>
    public const int UnsimulatedSeries = 4;

    private readonly SimulationCache<ISimulation> cache = new();

    /// <summary>Groups the trades, keeping the job's order within each group.</summary>
    public TradesByMethod(FittedMarket market, Trade[] trades, RegressionOutput regressions)
    {
        Settings = market.Job.Simulation;
        Market = market;
        Regressions = regressions;

        var byMethod = trades.ToLookup(trade => trade.Method);
        var analyticSingleName = byMethod[PricingMethod.Analytic].Where(trade => trade.GroupKey is (_, false, null));
        var analyticBasket = byMethod[PricingMethod.Analytic].Where(trade => trade.GroupKey.IsBasket);
        var analyticIndex = byMethod[PricingMethod.Analytic].Where(trade => trade.Index is not null);
        Unsimulated =
        [
            UnsimulatedTrades.OfIssuers(market, analyticSingleName),
            UnsimulatedTrades.OfIssuers(market, byMethod[PricingMethod.Pde]),
            UnsimulatedTrades.OfBaskets(market, analyticBasket),
            UnsimulatedTrades.OfIndices(market, analyticIndex),
        ];

        var groups = byMethod[PricingMethod.MonteCarlo].GroupBy(trade => trade.GroupKey);
        Simulated = [.. groups.Select(group => new SimulatedTrades(market, [.. group], regressions))];
    }

    public SimulationSettings Settings { get; }

    public FittedMarket Market { get; }

    public RegressionOutput Regressions { get; }

    /// <summary>The analytic and PDE trades, with one entry for each of their series.</summary>
    public UnsimulatedTrades[] Unsimulated { get; }

    /// <summary>The Monte Carlo trades, with one entry for each simulation group.</summary>
    public SimulatedTrades[] Simulated { get; }

    /// <summary>Simulates a range of blocks of one subgroup, and returns their encoded sample statistics.</summary>
    public byte[] Simulate(Subgroup subgroup, long firstBlock, long blocks, CancellationToken cancellation)
    {
        SampleStatistics Run(ISimulation simulation) =>
            simulation.Simulate(firstBlock, blocks, Kernels.Widest, cancellation);

        return cache.Use(subgroup, subgroup.Bytes, subgroup.Prepare, Run, cancellation).ToBytes();
    }

    /// <summary>Simulates the first blocks of all a group's subgroups, and returns the group's statistics.</summary>
    public byte[] SimulateWhole(SimulatedTrades group, long blocks, CancellationToken cancellation)
    {
        var outputs = group.Subgroups.Select(subgroup => Simulate(subgroup, firstBlock: 0, blocks, cancellation));
        return SimulatedTrades.Join([.. outputs.Select(output => UnsafeByteOperations.UnsafeWrap(output))]);
    }
}
