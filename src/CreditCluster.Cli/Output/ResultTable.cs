using CreditCluster.Jobs.Results;
using CreditCluster.Work;

namespace CreditCluster.Cli.Output;

/// <summary>Prints a result as aligned text.</summary>
internal static class ResultTable
{
    /// <summary>
    /// A list of trades, calibrations, a label's groups or a total's buckets that is longer than this is not printed if
    /// the result was saved to a file. Of so many scenarios, only the worst are.
    /// </summary>
    private const int MaxItemsIfSaved = 100;

    /// <summary>Of a saved result with more netting sets than this, only the largest are printed, briefly.</summary>
    private const int MaxSetsIfSaved = 10;

    public static void Write(ResultDocument result, Stream stream, bool isSaved)
    {
        using var output = new StreamWriter(stream, leaveOpen: true);
        var count = result.TradeCount;
        bool IsShown(int rows) => rows > 0 && !(isSaved && rows > MaxItemsIfSaved);

        // A calibration is printed in the form of a trade, with its parameters and fit as the measures.
        List<TradeResult> fits =
            [.. result.Calibrations.Select(fit => new TradeResult(fit.Issuer ?? "short rate", null, fit.Numbers))];
        if (IsShown(fits.Count))
            WriteRows("calibrated", "parameter or fit", [.. fits.Select(fit => ShownItem.Of(fit, IsShown))], output);

        if (IsShown(count))
            WriteRows("trade", "measure", [.. result.Trades.Select(trade => ShownItem.Of(trade, IsShown))], output);

        if (result.Totals.Count > 0)
            WriteTotals(result, IsShown, output);

        if (isSaved && result.NettingSetCount > MaxSetsIfSaved)
            WriteLargestSets(result, output);
        else
            WriteSets(result, IsShown, output);

        output.WriteLine(Summary(result, fits.Count, count));
        output.WriteLine(result.Fingerprint);
    }

    /// <summary>Prints each total in the form of a trade. That over all trades is always printed, last.</summary>
    private static void WriteTotals(ResultDocument result, Func<int, bool> isShown, TextWriter output)
    {
        var all = result.Totals[0];
        ShownItem ItemOf(TotalResult total) => ShownItem.Of(total, all.History.Count, isShown);

        var groups = result.Totals.Skip(1).GroupBy(total => total.Label)
            .Where(label => isShown(label.Count()))
            .SelectMany(label => label);
        var subject = result.ReportingCurrency is { } currency ? $"total in {currency}" : "total";
        WriteRows(subject, "measure", [.. groups.Append(all).Select(ItemOf)], output);
    }

    private static void WriteSets(ResultDocument result, Func<int, bool> isShown, TextWriter output)
    {
        foreach (var set in result.NettingSets)
        {
            WriteRows("netting set", "measure", [ShownItem.Of(set, isShown)], output);
            ProfileTable.Write(set, output);
        }
    }

    private static void WriteLargestSets(ResultDocument result, TextWriter output)
    {
        var count = result.NettingSetCount;
        output.WriteLine($"the {MaxSetsIfSaved} of {count:N0} netting sets with the largest cva; all are in --out");
        var largest = result.LargestNettingSets(MaxSetsIfSaved);
        WriteRows("netting set", "measure", [.. largest.Select(ShownItem.Briefly)], output);
    }

    private static void WriteRows(string subject, string kind, List<ShownItem> items, TextWriter output)
    {
        var measures = items.SelectMany(item => item.Measures);
        var hasStdError = measures.Any(measure => measure.StdError is not null);
        var hasGridError = measures.Any(measure => measure.GridError is not null);
        var errorHeader = (hasStdError, hasGridError) switch
        {
            (true, true) => "error",
            (true, _) => "std error",
            (_, true) => "grid error",
            _ => "",
        };

        List<string[]> rows = [[subject, kind, "value", errorHeader, items[0].Method is null ? "" : "method"]];
        foreach (var item in items)
        {
            foreach (var (index, (cells, remark)) in LinesOf(item).Index())
            {
                var isFirst = index == 0;
                rows.Add([isFirst ? item.Id : "", .. cells, isFirst ? item.Method ?? remark : remark]);
            }
        }

        TextTable.Write(output, rows, rightAligned: [2, 3]);
        output.WriteLine();
    }

    /// <summary>
    /// The name, value and error cells for each of an item's measures, then for each part that is not printed, with a
    /// remark on the trades that it lacks.
    /// </summary>
    private static IEnumerable<(string[] Cells, string Remark)> LinesOf(ShownItem item)
    {
        static string Lacks(int count) => $"{Plural.Of(count, "trade")} missing";
        foreach (var measure in item.Measures)
        {
            var text = measure.ToText();
            yield return ([measure.Label, text.Value, text.Error], measure.Missing > 0 ? Lacks(measure.Missing) : "");
        }

        foreach (var (name, size, missing) in item.Omitted)
            yield return ([name, size, "in --out"], missing > 0 ? $"up to {Lacks(missing)}" : "");
    }

    private static string Summary(ResultDocument result, int fits, int count)
    {
        var calibrated = fits == 0 ? "" : $"{Plural.Of(fits, "model")} calibrated and ";
        var sets = result.NettingSetCount == 0 ? "" : $" and {Plural.Of(result.NettingSetCount, "netting set")}";
        var summary = $"{Names.Of(result.Status)}: {calibrated}{Plural.Of(count, "trade")}{sets} valued";
        return result.Run switch
        {
            null => summary,
            { Paths: 0 } run => $"{summary} in {run.Seconds:0.00} s",
            var run =>
                $"{summary} in {run.Seconds:0.00} s, on {run.Paths:N0} paths with {run.VectorBits}-bit vectors",
        };
    }
}
