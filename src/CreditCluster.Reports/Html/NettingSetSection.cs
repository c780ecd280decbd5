using CreditCluster.Jobs.Charts;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Results;
using static System.FormattableString;

namespace CreditCluster.Reports.Html;

/// <summary>The report's netting sets: a table of those with the largest CVA, and details of the first few.</summary>
internal static class NettingSetSection
{
    private const int MaxSets = 50;
    private const int MaxDetailedSets = 6;
    private const int MaxBuckets = 10;

    public static void Add(HtmlBuilder page, PlotGrid plots, Job job, ResultDocument result)
    {
        var count = result.NettingSetCount;
        if (count == 0)
            return;

        var sets = ReportedSet.Largest(job, result, MaxSets);
        page.Add($"<section class=\"totals\"><h2>Netting sets</h2>");
        AddSets(page, sets);
        page.Add($"<p class=\"note\">Amounts are in the currency of each set's trades, with one standard error.</p>");
        if (count > MaxDetailedSets)
        {
            var listed = count > MaxSets ? Invariant($"Of {count:N0} sets, the {MaxSets} with the largest CVA. ") : "";
            page.AddTruncationNote($"{listed}The first {MaxDetailedSets} are shown in detail below.");
        }

        page.Add($"</section>");
        var detailed = sets.Take(MaxDetailedSets).ToList();
        plots.Add(detailed.SelectMany(ExposureCharts.Of));
        AddChanges(page, "Change in CVA for a basis point of spread", "issuer", NettingSetResult.Cs01, detailed);
        AddChanges(page, "Change in CVA by scenario", "scenario", MeasureResult.Pnl, detailed);
    }

    /// <summary>Adds a row for each set. A column that no set fills is left out.</summary>
    private static void AddSets(HtmlBuilder page, ReportedSet[] sets)
    {
        static string CellOf(MeasureResult? measure) => measure is { } given ? MeasureCell.Of(given) : "";
        (string Header, bool IsNumber, Func<ReportedSet, string> Cell)[] columns =
        [
            ("netting set", false, set => set.Result.Id),
            ("counterparty", false, set => set.Counterparty),
            ("currency", false, set => set.Currency ?? ""),
            ("trades", true, set => Invariant($"{set.Terms.Trades.Length:N0}")),
            ("cva", true, set => CellOf(set.Result.Cva)),
            ("dva", true, set => CellOf(set.Result.Dva)),
            ("effectiveEpe", true, set => CellOf(set.Result.EffectiveEpe)),
            ("largest pfe", true, set => CellOf(set.Result.Profile.MaxBy(date => date.Pfe.Value)?.Pfe)),
        ];
        var shown = Array.FindAll(columns, column => Array.Exists(sets, set => column.Cell(set) is not ""));
        page.AddTable(
            Array.ConvertAll(shown, column => column.Header),
            sets.Select(set => Array.ConvertAll(shown, column => column.Cell(set))),
            [.. Enumerable.Range(0, shown.Length).Where(column => shown[column].IsNumber)]);
    }

    /// <summary>Adds a table of one bucketed measure, if any of the sets has it.</summary>
    /// <param name="subject">What a bucket stands for.</param>
    private static void AddChanges(
        HtmlBuilder page, string heading, string subject, string measure, List<ReportedSet> sets)
    {
        var mostBuckets = sets.Max(set => set.Result.Named(measure).Count());
        if (mostBuckets == 0)
            return;

        var rows =
            from set in sets
            from each in set.Result.Largest(measure, MaxBuckets).Index()
            select new[] { each.Index == 0 ? set.Result.Id : "", each.Item.Bucket!, MeasureCell.Of(each.Item) };
        page.Add($"<section><h2>{heading}</h2>");
        page.AddTable(["netting set", subject, measure], rows, 2);
        if (mostBuckets > MaxBuckets)
            page.AddTruncationNote($"Of each set's {subject}s, the {MaxBuckets} with the largest change are shown.");

        page.Add($"</section>");
    }
}
