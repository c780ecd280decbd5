using CreditCluster.Jobs.Results;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Work;
using static System.FormattableString;

namespace CreditCluster.Reports.Html;

/// <summary>The report's table of trades. Of a large book it has the first trades, and statistics of all.</summary>
internal static class TradesSection
{
    private const int MaxTrades = 200;
    private const int MaxProfits = 5;

    public static void Add(HtmlBuilder page, ResultDocument result, BookFacts book)
    {
        var count = result.TradeCount;
        if (count == 0)
            return;

        page.Add($"<section><h2>Results</h2>");
        if (!book.HasOneCurrency)
            page.Add($"<p class=\"note\">Each trade is in the currency of its issuer.</p>");
        else if (count > MaxTrades)
            page.AddTable(["measure", "trades", "least", "greatest", "sum"], Summary(result), 1, 2, 3, 4);

        if (count > MaxTrades)
            page.AddTruncationNote(Invariant($"Below are the first {MaxTrades} of {count:N0} trades."));

        var trades = result.Trades.Take(MaxTrades).ToList();
        if (trades.Exists(trade => trade.Measures.Count(measure => measure.IsProfit) > MaxProfits))
            page.AddTruncationNote($"Of each trade's scenarios, the {MaxProfits} worst are shown.");

        string[][] rows =
        [
            .. from trade in trades
               from line in WithWorstProfits(trade.Measures).Index()
               select Row(line.Index == 0 ? trade.Id : "", line.Item, line.Index == 0 ? trade.Method : ""),
        ];
        var hasErrorColumn = rows.Any(row => row[3] is not "");
        if (hasErrorColumn)
        {
            page.AddTable(["trade", "measure", "value", "error", "method"], rows, 2, 3);
            const string Note =
                "An error is one standard error of a simulated value, or the estimated error of a grid.";
            page.Add($"<p class=\"note\">{Note}</p>");
        }
        else
        {
            var rowsWithoutError = rows.Select(row => (string[])[.. row[..3], row[4]]);
            page.AddTable(["trade", "measure", "value", "method"], rowsWithoutError, 2);
        }

        page.Add($"</section>");
    }

    private static IEnumerable<MeasureResult> WithWorstProfits(IReadOnlyList<MeasureResult> measures)
    {
        var profits = measures.Where(measure => measure.IsProfit).OrderBy(profit => profit.Value);
        var worst = profits.Take(MaxProfits).ToHashSet();
        return measures.Where(measure => !measure.IsProfit || worst.Contains(measure));
    }

    /// <summary>The cells for one measure: subject, measure, value, error and method.</summary>
    private static string[] Row(string subject, MeasureResult measure, string? method)
    {
        var (value, error) = measure.ToText();
        return [subject, measure.Label, value, error is "" ? "" : $"± {error}", method ?? ""];
    }

    /// <summary>A row of statistics over all trades for each measure that has no buckets.</summary>
    private static IEnumerable<string[]> Summary(ResultDocument result) =>
        from measure in result.Trades.SelectMany(trade => trade.Measures)
        where measure.Bucket is null
        group measure.Value by measure.Name into values
        select SummaryRow(values.Key, values);

    /// <summary>A measure's count, minimum, maximum and sum. Only amounts of money are summed.</summary>
    private static string[] SummaryRow(string measure, IEnumerable<double> values)
    {
        var isMoney = measure == Measure.Pv || Names.All<RiskMeasure>().ContainsKey(measure);
        return
        [
            measure,
            Invariant($"{values.Count():N0}"),
            MeasureText.Exact(values.Min()),
            MeasureText.Exact(values.Max()),
            isMoney ? MeasureText.Exact(values.Sum()) : "",
        ];
    }
}
