using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Reading;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The last stage, for the work whose output is large, since every earlier stage's output goes to every worker. Its
/// first series revalues the book on the days of the history, and each later one values a slice of the trades.
/// </summary>
internal sealed class LastStage
{
    private const int FirstSliceSeries = 1;

    private readonly HistorySeries history;
    private readonly SliceSeries slices;
    private Stage? stage;

    public LastStage(Job job)
    {
        var reader = new RetryingLazy<SliceReader>(() => new SliceReader(job));
        history = new HistorySeries(job, reader);
        slices = new SliceSeries(job, reader);
    }

    /// <summary>The stage's rough cost in path steps, before it is planned.</summary>
    /// <param name="roundCost">The cost of valuing the trades that are not in slices.</param>
    public double EstimateCost(double roundCost) => slices.Cost + history.DayCount * roundCost;

    /// <param name="valued">The last round of valuation.</param>
    public Stage Plan(ValuationStage valued) => stage ??= new([history.Plan(valued), .. slices.Series], DoneAfter: 1);

    public byte[] Run(Unit unit, ValuationStage valued, CancellationToken cancellation) =>
        unit.Series < FirstSliceSeries
            ? history.Run(unit, valued, cancellation)
            : slices.Run(unit with { Series = unit.Series - FirstSliceSeries }, valued.Market, cancellation);

    public byte[] Merge(int series, byte[] left, byte[] right) =>
        series < FirstSliceSeries ? history.Merge(left, right) : [.. left, .. right];

    /// <summary>Decodes the stage's output.</summary>
    public (DailyProfits History, IEnumerable<WrittenTrades> Slices) Finish(Blob output)
    {
        var series = StageOutput.Unpack(output);
        return (
            DailyProfits.Sum(history.DayCount, series[0].Memory),
            series.Skip(FirstSliceSeries).SelectMany(slice => WrittenTrades.Read(slice.Memory)));
    }
}
