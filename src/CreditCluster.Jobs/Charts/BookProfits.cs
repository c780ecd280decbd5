using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Results;
using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Jobs.Charts;

/// <summary>The profit of a whole book in each of its job's named scenarios.</summary>
public static class BookProfits
{
    /// <summary>
    /// The profits of the total over all trades, from the worst. A job without totals gets the sums of its trades'
    /// profits, which have no standard error, or none if the trades are in several currencies.
    /// </summary>
    public static MeasureResult[] Of(Job job, ResultDocument result)
    {
        if (job.Scenarios.Length == 0)
            return [];

        if (result.Totals is [var all, ..])
            return [.. all.Profits.OrderBy(profit => profit.Value)];

        return BookFacts.Of(job).HasOneCurrency ? [.. Sums(result).OrderBy(profit => profit.Value)] : [];
    }

    private static IEnumerable<MeasureResult> Sums(ResultDocument result)
    {
        OrderedDictionary<string, (double Sum, int Trades)> sums = [];
        var valued = 0;
        foreach (var measure in result.Trades.SelectMany(trade => trade.Measures))
        {
            if (measure.Name == Measure.Pv)
                valued++;
            if (!measure.IsProfit)
                continue;

            var (sum, trades) = sums.GetValueOrDefault(measure.Bucket!);
            sums[measure.Bucket!] = (sum + measure.Value, trades + 1);
        }

        return sums.Select(each => new MeasureResult(MeasureResult.Pnl, each.Value.Sum, StdError: null, each.Key)
        {
            Missing = valued - each.Value.Trades,
        });
    }
}
