using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Jobs.Planning;

/// <summary>Some trades that are revalued together, in one leaf for each range of the history's days.</summary>
/// <param name="Parts">Each part's trades are on one issuer, basket or index.</param>
/// <param name="Cost">That of all the days, in path steps.</param>
internal sealed record HistoryTask(List<Trade[]> Parts, int DaysPerLeaf, double Cost);

/// <summary>
/// Divides the revaluation of a book on the days of its history into tasks. Cheap issuers share a task, and the days of
/// a costly one are divided among leaves. That depends on the job alone, and so do the bits of the sums.
/// </summary>
internal sealed class HistoryTasks(ValuationStage valued, int dayCount)
{
    /// <summary>In path steps: about a tenth of a second.</summary>
    private const double MaxLeafCost = 1 << 25;

    /// <summary>Every leaf values its trades as they stand too, which fewer days would not be worth.</summary>
    private const int MinDaysPerLeaf = 4;

    /// <summary>Each day is a variant of a simulation, and may keep paths of its own.</summary>
    private const int MaxSimulatedDaysPerLeaf = 64;

    /// <summary>The cost of finding one exercise rule, in path steps.</summary>
    private const double RegressionCost = 3e7;

    private const int MaxPartsPerTask = 64;
    private const int MaxTradesPerPart = 4096;

    private readonly Job job = valued.Market.Job;

    public List<HistoryTask> Plan()
    {
        List<HistoryTask> ownTasks = [];
        List<HistoryTask> sharedTasks = [];
        foreach (var part in Parts())
        {
            var isSimulated = part[0].Method == PricingMethod.MonteCarlo;
            var dayCost = isSimulated ? SimulationCostOf(part) : RevaluationCost.Of(job, part);
            var cost = dayCount * dayCost;
            if (isSimulated || cost > MaxLeafCost)
            {
                var mostDays = isSimulated ? MaxSimulatedDaysPerLeaf : Math.Max(dayCount, MinDaysPerLeaf);
                var daysPerLeaf = (int)Math.Clamp(MaxLeafCost / dayCost, MinDaysPerLeaf, mostDays);
                ownTasks.Add(new HistoryTask([part], daysPerLeaf, cost));
            }
            else if (sharedTasks is [.., { Parts.Count: < MaxPartsPerTask } last] && last.Cost + cost <= MaxLeafCost)
            {
                last.Parts.Add(part);
                sharedTasks[^1] = last with { Cost = last.Cost + cost };
            }
            else
            {
                sharedTasks.Add(new HistoryTask([part], dayCount, cost));
            }
        }

        return [.. ownTasks, .. sharedTasks];
    }

    /// <summary>A basket's simulation keeps its trades that have no present value, as its pilot paths do.</summary>
    private static bool IsRevalued(Trade trade) => trade.Terms is not ExpiredTrade
        && (trade.Terms.HasPv || trade is { Method: PricingMethod.MonteCarlo, GroupKey.IsBasket: true });

    /// <summary>A simulated basket of one issuer may share its random numbers, so the two go together.</summary>
    private static (int[]? Issuers, int? SimulatedIssuer, int? Index, bool IsSimulated) KeyOf(Trade trade)
    {
        var isSimulated = trade.Method == PricingMethod.MonteCarlo;
        return isSimulated && trade.Issuers is [var only]
            ? (null, only, null, true)
            : (trade.Issuers, null, trade.Index?.Position, isSimulated);
    }

    private double SimulationCostOf(Trade[] part) => valued.SimulationCostOf(part)
        + RegressionCost * part.Count(trade => trade.Terms is Contract { HasEarlyExercise: true });

    private IEnumerable<Trade[]> Parts() =>
        from trade in valued.Market.Valuable(Array.FindAll(job.Trades, IsRevalued))
        group trade by KeyOf(trade) into related
        where related.Any(trade => trade.Terms.HasPv)
        from part in Divide([.. related])
        select part;

    /// <summary>Cuts trades on the same issuers into runs of bounded cost, unless they share their work.</summary>
    private IEnumerable<Trade[]> Divide(Trade[] trades)
    {
        if (trades[0].Method == PricingMethod.MonteCarlo || trades[0].GroupKey.IsBasket)
            return [trades];

        var greatestCost = trades.Max(trade => RevaluationCost.Of(job, trade));
        return trades.Chunk((int)Math.Clamp(MaxLeafCost / MinDaysPerLeaf / greatestCost, 1, MaxTradesPerPart));
    }
}
