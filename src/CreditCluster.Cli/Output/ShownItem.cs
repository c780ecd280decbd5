using CreditCluster.Jobs.Results;
using CreditCluster.Pricing.Exposure;

namespace CreditCluster.Cli.Output;

/// <summary>A trade, a total, a netting set or a calibration as the terminal shows it.</summary>
/// <param name="Omitted">The parts that are not printed.</param>
internal sealed record ShownItem(string Id, string? Method, MeasureResult[] Measures, Omission[] Omitted)
{
    /// <summary>Of contributions, a netting set's buckets and too many scenarios, this many are printed.</summary>
    private const int MaxRanked = 10;

    /// <param name="isShown">Tells whether a list of this length is printed.</param>
    public static ShownItem Of(TradeResult trade, Func<int, bool> isShown)
    {
        List<Omission> omitted = [];
        var measures = WithWorstProfits(trade.Measures, isShown, omitted);
        omitted.AddRange(trade.Tables.Select(table => new Omission(table.Name, $"{table.Rows.Length:N0} rows")));
        return new ShownItem(trade.Id, trade.Method, measures, [.. omitted]);
    }

    /// <param name="dates">The number of dates in the job's history.</param>
    public static ShownItem Of(TotalResult total, int dates, Func<int, bool> isShown)
    {
        List<Omission> omitted = [];
        var others = total.Measures.Where(measure => !measure.IsContribution).GroupBy(measure => measure.Name)
            .Where(buckets => buckets.First().IsProfit || isShown(buckets.Count()))
            .SelectMany(buckets => buckets);
        var measures = WithWorstProfits([.. others], isShown, omitted);
        var contributions = total.Contributions.ToList();
        if (contributions.Count > MaxRanked)
            omitted.Add(new Omission(contributions[0].Name, $"{contributions.Count - MaxRanked:N0} smaller"));
        if (dates > 0)
            omitted.Add(new Omission("history", $"{dates:N0} rows"));

        var name = total.Label is null ? total.Group : $"{total.Label} {total.Group}";
        var counts = total.Counts.Where(count => count.Value > 0);
        MeasureResult[] shown = [.. measures, .. contributions.Take(MaxRanked), .. counts];
        return new ShownItem(name, Method: null, shown, [.. omitted]);
    }

    /// <summary>A netting set without its profiles, and with the largest of its other buckets.</summary>
    public static ShownItem Of(NettingSetResult set, Func<int, bool> isShown)
    {
        List<MeasureResult> measures = [.. Briefly(set).Measures];
        List<Omission> omitted = [];
        foreach (var name in new[] { ExposureMeasures.AllocatedCva, NettingSetResult.Cs01, MeasureResult.Pnl })
        {
            var count = set.Named(name).Count();
            var largest = set.Largest(name, name == MeasureResult.Pnl && isShown(count) ? count : MaxRanked);
            measures.AddRange(largest);
            if (largest.Length < count)
                omitted.Add(new Omission(name, $"{count - largest.Length:N0} smaller"));
        }

        return new ShownItem(set.Id, Method: null, [.. measures], [.. omitted]);
    }

    /// <summary>A netting set with only the measures that have no buckets.</summary>
    public static ShownItem Briefly(NettingSetResult set) =>
        new(set.Id, Method: null, [.. set.Measures.Where(measure => measure.Bucket is null)], Omitted: []);

    /// <summary>The measures, with only the worst profits if there are too many to print.</summary>
    private static MeasureResult[] WithWorstProfits(
        IReadOnlyList<MeasureResult> measures, Func<int, bool> isShown, List<Omission> omitted)
    {
        var count = measures.Count(measure => measure.IsProfit);
        if (count == 0 || isShown(count))
            return [.. measures];

        var ranked = measures.Where(measure => measure.IsProfit).OrderBy(profit => profit.Value).ToList();
        var mostMissing = ranked.Skip(MaxRanked).Max(profit => profit.Missing);
        omitted.Add(new Omission(MeasureResult.Pnl, $"{count - MaxRanked:N0} better", mostMissing));
        return [.. measures.Where(measure => !measure.IsProfit), .. ranked.Take(MaxRanked)];
    }
}

/// <summary>A part of a result that only its file has.</summary>
/// <param name="Missing">The most trades that any of its numbers lacks.</param>
internal sealed record Omission(string Name, string Size, int Missing = 0);
