using CreditCluster.Jobs.Results;

namespace CreditCluster.Jobs.Charts;

/// <summary>Makes charts of named amounts, as horizontal bars from the top down.</summary>
internal static class BarChart
{
    /// <summary>The share of a row's height that its bars fill.</summary>
    private const double Fill = 0.76;

    /// <summary>A bar for each bucket of a measure.</summary>
    public static Chart Of(string title, ChartAxis amounts, MeasureResult[] buckets) =>
        Of(title, amounts, [null], [.. buckets.Select(bucket => (bucket.Bucket!, new MeasureResult?[] { bucket }))]);

    /// <summary>A bar for each bucket of a simulated measure, with its 95% confidence interval.</summary>
    public static Chart WithIntervals(string title, ChartAxis amounts, MeasureResult[] buckets)
    {
        var chart = Of(title, amounts, buckets);
        var points = buckets.Select((bucket, row) => ChartPoint.Of(bucket.Value, bucket) with { Y = row });
        var intervals = new ChartTrace("95% confidence interval", TraceStyle.Intervals, Colour: null, [.. points]);
        return chart with { Traces = [.. chart.Traces, intervals] };
    }

    /// <summary>Rows of bars, with one colour for each series. A row that lacks trades is marked.</summary>
    /// <param name="series">The legend's entries.</param>
    /// <param name="rows">Each row's name, and its amount in each series; null where it has none.</param>
    public static Chart Of(
        string title, ChartAxis amounts, string?[] series, (string Name, MeasureResult?[] Amounts)[] rows)
    {
        var height = Fill / series.Length;
        ChartTrace TraceOf(string? name, int number)
        {
            var offset = (number + 0.5) * height - Fill / 2;
            var bars =
                from row in rows.Index()
                let amount = row.Item.Amounts[number]
                where amount is not null
                select new ChartPoint(amount.Value.Value, row.Index + offset, height / 2);
            return new ChartTrace(name, TraceStyle.Bars, number, [.. bars]);
        }

        var lacksTrades = Array.ConvertAll(rows, row => Array.Exists(row.Amounts, amount => amount?.Missing > 0));
        string[] names = [.. rows.Zip(lacksTrades, (row, isMarked) => isMarked ? $"{row.Name} *" : row.Name)];
        var chart = new Chart(title, amounts, new ChartAxis("", Labels: names), [.. series.Select(TraceOf)]);
        return lacksTrades.Contains(true) ? chart.WithNote("* lacks trades that could not be revalued.") : chart;
    }
}
