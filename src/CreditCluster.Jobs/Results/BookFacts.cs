using CreditCluster.Jobs.Definition;

namespace CreditCluster.Jobs.Results;

/// <summary>What a summary of a result must know about the job's trades.</summary>
/// <param name="TradeCount">The number of trades, including those that were skipped.</param>
/// <param name="HasOneCurrency">Whether the trades' amounts can be added and compared as they stand.</param>
public sealed record BookFacts(int TradeCount, bool HasOneCurrency)
{
    public static BookFacts Of(Job job)
    {
        var currencies = job.Trades
            .Where(trade => trade.HasCurrency)
            .Select(trade => trade.CurrencyAmong(job.Issuers))
            .Distinct();
        return new BookFacts(job.Trades.Length + job.SkippedTrades.Length, currencies.Count() <= 1);
    }
}
