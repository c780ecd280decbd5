using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Reading;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The series that value the trades in slices. Each series is one slice and each leaf one trade. A unit returns its
/// trades' part of the result, ready to write.
/// </summary>
internal sealed class SliceSeries(Job job, RetryingLazy<SliceReader> reader)
{
    /// <summary>In path steps. A unit should be short enough for work to be shared out and cancelled.</summary>
    private const double MaxUnitCost = 1 << 25;

    public Series[] Series { get; } = Array.ConvertAll(job.Slices, slice => SeriesOf(job, slice));

    /// <summary>The estimated cost of all the series, in path steps.</summary>
    public double Cost => Series.Sum(series => series.Cost);

    /// <summary>Values the unit's trades. A worker that lacks the job's slices reads them from the unit.</summary>
    public byte[] Run(Unit unit, FittedMarket market, CancellationToken cancellation)
    {
        var first = (int)unit.First;
        var count = 1 << unit.Level;
        var trades = job.Slices.Length > 0
            ? job.Slices[unit.Series].Trades.Skip(first).Take(count)
            : reader.Value.Read(unit.Input!, first, count);

        using var writer = new TradeWriter(hasTotals: job.Totals is not null);
        foreach (var trade in trades)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                market.RequireInputsOf(trade);
                writer.Add(trade, SingleNameValuation.ValuationOf(market, trade, cancellation));
            }
            catch (PricingException error)
            {
                writer.AddError(Messages.Of(error));
            }
        }

        return writer.ToBytes();
    }

    private static Series SeriesOf(Job job, TradeSlice slice)
    {
        var totalCost = 0.0;
        var maxCost = 1.0;
        foreach (var trade in slice.Trades)
        {
            var cost = SingleNameValuation.Cost(job, trade);
            totalCost += cost;
            maxCost = Math.Max(maxCost, cost);
        }

        var tradesPerUnit = (int)Math.Clamp(MaxUnitCost / maxCost, 1, ChunkedListNode.ChunkSize);
        return new Series(slice.Trades.Length, int.Log2(tradesPerUnit), totalCost / slice.Trades.Length)
        {
            Input = slice.Json,
        };
    }
}
