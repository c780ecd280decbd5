using CreditCluster.Jobs.Results;
using static System.FormattableString;

namespace CreditCluster.Reports.Html;

/// <summary>The report's totals: a table for each label, with a row for each group.</summary>
internal static class TotalsSection
{
    private const int MaxGroups = 50;
    private const int MaxBuckets = 40;

    public static void Add(HtmlBuilder page, ResultDocument result)
    {
        if (result.Totals is not [var all, ..] totals)
            return;

        var heading = result.ReportingCurrency is { } currency ? $"Totals in {currency}" : "Totals";
        page.Add($"<section class=\"totals\"><h2>{heading}</h2>");
        string[] columns = [.. all.Measures.Where(measure => measure.Bucket is null).Select(measure => measure.Name)];
        var labels = totals.Skip(1).GroupBy(total => total.Label!).ToList();
        if (labels.Count == 0)
            AddTable(page, "", columns, [all]);

        foreach (var label in labels)
        {
            var largest = label.OrderByDescending(total => Math.Abs(total.Measures[0].Value)).Take(MaxGroups);
            AddTable(page, label.Key, columns, [all, .. largest.OrderBy(total => total.Group, StringComparer.Ordinal)]);
            if (label.Count() > MaxGroups)
                page.AddTruncationNote(Invariant($"Of {label.Count():N0} groups, the {MaxGroups} largest by pv."));
        }

        var bucketed = all.Measures.Where(measure => measure is { Bucket: not null, IsProfit: false });
        foreach (var buckets in bucketed.GroupBy(each => each.Name))
        {
            var largest = buckets.OrderByDescending(bucket => Math.Abs(bucket.Value)).Take(MaxBuckets).ToHashSet();
            var rows = buckets.Where(largest.Contains).Select(each => new[] { each.Bucket!, MeasureCell.Of(each) });
            page.AddTable([buckets.Key, all.Group], rows, 1);
            if (buckets.Count() > MaxBuckets)
                page.AddTruncationNote(Invariant($"Of {buckets.Count():N0} buckets, the {MaxBuckets} largest."));
        }

        page.Add($"</section>");
    }

    /// <summary>Adds a table with a row for each total, and a column for each of the named measures.</summary>
    private static void AddTable(HtmlBuilder page, string label, string[] measures, TotalResult[] totals)
    {
        string[] columns = [.. measures, .. totals[0].Counts.Select(count => count.Name)];
        string[] RowOf(TotalResult total)
        {
            var cells = total.Measures.Where(measure => measure.Bucket is null).Concat(total.Counts)
                .ToDictionary(measure => measure.Name, MeasureCell.Of);
            return [total.Group, .. columns.Select(column => cells.GetValueOrDefault(column, ""))];
        }

        page.AddTable([label, .. columns], totals.Select(RowOf), [.. Enumerable.Range(1, columns.Length)]);
    }
}
