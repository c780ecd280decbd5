using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The trades on one index that are valued without Monte Carlo. Each of the first leaves values a few of them, or one
/// that is costly, with their sensitivities. The others revalue them in the scenarios.
/// </summary>
internal sealed class AnalyticIndexTrades : ITradeGroup
{
    private const int TradesPerRun = 32;

    /// <summary>The usual cost of one of the first leaves, in path steps.</summary>
    private const double RunCost = 1e7;

    private readonly CalibratedIndex index;
    private readonly RiskMeasure[] risk;

    /// <summary>The trades of each of the first leaves.</summary>
    private readonly Trade[][] runs;

    private readonly IndexScenarioRun[] scenarioRuns;

    public AnalyticIndexTrades(FittedMarket market, Trade[] trades)
    {
        index = market.Indices[trades[0].Index!.Position];
        risk = market.Risk;
        var isByIssuer = risk.Contains(RiskMeasure.IssuerCs01) || risk.Contains(RiskMeasure.IssuerJumpToDefault);
        bool IsCostly(Trade trade) => trade.Terms is IndexTranche
            || (trade.Terms is IndexOption && (isByIssuer || index.Intensity is not null));

        runs = [.. trades.GroupBy(IsCostly).SelectMany(alike => alike.Chunk(alike.Key ? 1 : TradesPerRun))];
        scenarioRuns = [.. IndexScenarioRun.Of(market, index, trades)];
    }

    public int Leaves => runs.Length + scenarioRuns.Sum(run => run.Leaves);

    /// <summary>The cost of all the leaves, in path steps.</summary>
    public double Cost => runs.Length * RunCost + scenarioRuns.Sum(run => run.Cost);

    public IEnumerable<ValuedTrade> Run(int leaf, CancellationToken cancellation)
    {
        if (leaf < runs.Length)
        {
            var valuation = new IndexValuation(index, risk, cancellation);
            return runs[leaf].Select(
                trade => Messages.ValueOrError(() => Messages.Of(valuation.Value((IndexContract)trade.Terms))));
        }

        var run = 0;
        var leafOfRun = leaf - runs.Length;
        for (; leafOfRun >= scenarioRuns[run].Leaves; run++)
            leafOfRun -= scenarioRuns[run].Leaves;

        return scenarioRuns[run].Run(leafOfRun, cancellation);
    }

    public IEnumerable<(Trade, ValuedTrade)> Report(Queue<ValuedTrade> output)
    {
        Trade[] trades = [.. runs.SelectMany(run => run)];
        var values = trades.ToDictionary(trade => trade.Id, _ => output.Dequeue());
        foreach (var run in scenarioRuns)
            run.AddProfits(output, values);

        return trades.Select(trade => (trade, values[trade.Id]));
    }
}
