using CreditCluster.Jobs.Definition;
using CreditCluster.Work;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The trades that one method values without Monte Carlo, with their sensitivities. They form one series, which has
/// consecutive leaves for each group of trades that share their work.
/// </summary>
internal sealed class UnsimulatedTrades
{
    /// <summary>The most that single-name trades cost in one leaf, in path steps: about a tenth of a second.</summary>
    private const double MaxRunCost = 1 << 25;

    private const int MaxRunTrades = 1024;

    /// <summary>The usual cost of one leaf of a basket's recursion, in path steps.</summary>
    private const double BasketLeafCost = 5e7;

    private readonly ITradeGroup[] groups;

    /// <summary>The first leaf of each group, and then the number of leaves.</summary>
    private readonly long[] firstLeaves;

    /// <summary>Makes a series in which a unit takes one leaf.</summary>
    /// <param name="cost">
    /// The cost of one leaf, in Monte Carlo path steps, of which a core does some hundreds of millions a second.
    /// </param>
    private UnsimulatedTrades(ITradeGroup[] groups, double cost)
    {
        this.groups = groups;
        firstLeaves = new long[groups.Length + 1];
        for (var group = 0; group < groups.Length; group++)
            firstLeaves[group + 1] = firstLeaves[group] + groups[group].Leaves;

        Series = new Series(firstLeaves[^1], Level: 0, cost);
    }

    public Series Series { get; }

    /// <summary>Single-name trades, valued analytically or by PDE. A leaf is a run of them, of bounded cost.</summary>
    public static UnsimulatedTrades OfIssuers(FittedMarket market, IEnumerable<Trade> trades)
    {
        List<List<Trade>> runs = [];
        var runCost = 0.0;
        var totalCost = 0.0;
        foreach (var trade in trades)
        {
            var cost = SingleNameValuation.Cost(market.Job, trade);
            if (runs.Count == 0 || runs[^1].Count == MaxRunTrades || runCost + cost > MaxRunCost)
            {
                runs.Add([]);
                runCost = 0;
            }

            runs[^1].Add(trade);
            runCost += cost;
            totalCost += cost;
        }

        ValuedTrade Value(Trade trade, CancellationToken cancellation) =>
            SingleNameValuation.Value(market, trade, cancellation);

        ITradeGroup[] groups = [.. runs.Select(run => new TradeRun([.. run], Value))];
        return new UnsimulatedTrades(groups, totalCost / Math.Max(groups.Length, 1));
    }

    /// <summary>Basket trades, valued by recursion. Trades with one basket and maturity are a group.</summary>
    public static UnsimulatedTrades OfBaskets(FittedMarket market, IEnumerable<Trade> trades)
    {
        ITradeGroup[] groups =
        [
            .. from trade in trades
               group trade by trade.Issuers into onBasket
               let basket = new CalibratedBasket(market, onBasket.Key)
               from ofMaturity in onBasket.GroupBy(trade => trade.Terms.Maturity)
               select new RecursiveTrades(basket, [.. ofMaturity]),
        ];
        return new UnsimulatedTrades(groups, BasketLeafCost);
    }

    /// <summary>Trades on indices. Those on one index are a group.</summary>
    public static UnsimulatedTrades OfIndices(FittedMarket market, IEnumerable<Trade> trades)
    {
        var byIndex = trades.GroupBy(trade => trade.Index!.Position);
        var groups = byIndex.Select(onIndex => new AnalyticIndexTrades(market, [.. onIndex])).ToList();
        var leaves = groups.Sum(group => (double)group.Leaves);
        return new UnsimulatedTrades([.. groups], groups.Sum(group => group.Cost) / Math.Max(leaves, 1));
    }

    /// <summary>Computes the unit's leaves.</summary>
    public byte[] Run(Unit unit, CancellationToken cancellation)
    {
        var end = unit.First + Series.LeavesUnder(unit.First, unit.Level);
        return new ValuedTrades { Trades = { RunLeaves(unit.First, end, cancellation) } }.ToByteArray();
    }

    /// <summary>Pairs each trade with its valuation, from the merged output of the series.</summary>
    public IEnumerable<(Trade, ValuedTrade)> Report(ByteString merged) =>
        Pair(ValuedTrades.Parser.ParseFrom(merged).Trades);

    /// <summary>Computes every leaf on this thread, and pairs each trade with its valuation.</summary>
    public IEnumerable<(Trade, ValuedTrade)> ValueAll(CancellationToken cancellation) =>
        Pair(RunLeaves(0, Series.Leaves, cancellation));

    private List<ValuedTrade> RunLeaves(long first, long end, CancellationToken cancellation)
    {
        List<ValuedTrade> values = [];
        for (var leaf = first; leaf < end; leaf++)
        {
            cancellation.ThrowIfCancellationRequested();
            var found = Array.BinarySearch(firstLeaves, leaf);
            var group = found >= 0 ? found : ~found - 1;
            values.AddRange(groups[group].Run((int)(leaf - firstLeaves[group]), cancellation));
        }

        return values;
    }

    private List<(Trade, ValuedTrade)> Pair(IEnumerable<ValuedTrade> values)
    {
        var output = new Queue<ValuedTrade>(values);
        return [.. groups.SelectMany(group => group.Report(output))];
    }

    /// <summary>Trades that are valued, with all their sensitivities, in one leaf.</summary>
    private sealed class TradeRun(Trade[] trades, Func<Trade, CancellationToken, ValuedTrade> value) : ITradeGroup
    {
        public int Leaves => 1;

        public IEnumerable<ValuedTrade> Run(int leaf, CancellationToken cancellation) =>
            trades.Select(trade => value(trade, cancellation));

        public IEnumerable<(Trade, ValuedTrade)> Report(Queue<ValuedTrade> output) =>
            trades.Select(trade => (trade, output.Dequeue()));
    }
}
