using System.Globalization;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Reading;
using CreditCluster.Pricing.Scenarios;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The series that revalues the book on each day of its history. A leaf is some issuers on some days, and brings their
/// trades and past spreads as an input of its own. Its value is <see cref="DailyProfits"/>, which merge by adding.
/// </summary>
internal sealed class HistorySeries(Job job, RetryingLazy<SliceReader> reader)
{
    /// <summary>The number of scenarios; 0 in a job without a history.</summary>
    public int DayCount => job.History?.Moves.Count ?? 0;

    /// <summary>Plans the series. Only the coordinator can: a worker has neither the history nor the book.</summary>
    /// <param name="valued">The last round of valuation.</param>
    public Series Plan(ValuationStage valued)
    {
        if (job.History is null)
            return new Series(Leaves: 0, Level: 0);

        var tasks = new HistoryTasks(valued, DayCount).Plan();
        var inputs = new HistoryInputs(job);
        List<Blob> leaves = [];
        foreach (var task in tasks)
        {
            var leafCount = (DayCount + task.DaysPerLeaf - 1) / task.DaysPerLeaf;
            leaves.AddRange(Enumerable.Repeat(inputs.Of(task, firstLeaf: leaves.Count), leafCount));
        }

        var leafCost = tasks.Sum(task => task.Cost) / Math.Max(leaves.Count, 1);
        return new Series(leaves.Count, Level: 0, leafCost) { LeafInputs = leaves };
    }

    public byte[] Run(Unit unit, ValuationStage valued, CancellationToken cancellation)
    {
        var input = HistoryInput.Parser.ParseFrom(unit.Input!.Bytes.Span);
        var firstDay = (int)(unit.First - input.FirstLeaf) * input.DaysPerLeaf;
        var days = Enumerable.Range(firstDay, Math.Min(input.DaysPerLeaf, DayCount - firstDay));
        string[] ids = [.. days.Select(day => job.History!.DateOf(day).ToString("O", CultureInfo.InvariantCulture))];

        var profits = new DailyProfits(DayCount);
        foreach (var part in input.Parts)
        {
            var market = valued.Market.Under(ScenariosOf(part, valued.Market, firstDay, ids));
            new HistoryRevaluation(market, firstDay, part.FxRate, profits).Add(TradesOf(part), valued, cancellation);
        }

        return profits.ToBytes();
    }

    public byte[] Merge(byte[] left, byte[] right) => DailyProfits.Sum(DayCount, left, right).ToBytes();

    private Trade[] TradesOf(HistoryPart part)
    {
        var labelCount = job.Totals!.By.Length;
        Trade WithGroups(Trade trade, int position) =>
            trade with { Groups = [.. part.Groups.Skip(position * labelCount).Take(labelCount)] };

        var sliced = part.SlicedTrades.IsEmpty ? [] : reader.Value.Read(new Blob(part.SlicedTrades.Memory));
        return [.. part.UnslicedTrades.Select(position => job.UnslicedTrades[position]), .. sliced.Select(WithGroups)];
    }

    /// <summary>The moves of a part's issuers and index. One that has no history does not move.</summary>
    private MarketScenarios ScenariosOf(HistoryPart part, FittedMarket market, int firstDay, string[] ids)
    {
        var unmoved = Array.ConvertAll(ids, _ => MarketMove.None);
        var indexMoves = unmoved;
        Dictionary<int, MarketMove[]> issuerMoves = [];
        foreach (var spreads in part.Spreads)
        {
            var points = spreads.HasIndex
                ? HistoricalMoves.PointsOf(job.Indices[spreads.Index].Inputs.Quotes)
                : HistoricalMoves.PointsOf(job.Issuers[spreads.Issuers[0]].Inputs);
            var history = new SpreadHistory([.. spreads.Maturities], spreads.Packed.Memory);
            var moves = job.History!.Moves.MovesOf(history, points, firstDay, ids.Length);
            if (spreads.HasIndex)
                indexMoves = moves;

            foreach (var issuer in spreads.Issuers)
                issuerMoves[issuer] = moves;
        }

        return new MarketScenarios(
            job, market.Issuers, ids, issuer => issuerMoves.GetValueOrDefault(issuer, unmoved), _ => indexMoves);
    }
}
