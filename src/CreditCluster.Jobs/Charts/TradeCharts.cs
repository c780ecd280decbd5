using CreditCluster.Jobs.Results;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Jobs.Charts;

/// <summary>The plots of the trades' results.</summary>
internal static class TradeCharts
{
    /// <summary>Only so many trades of each kind are looked at, and so many are drawn.</summary>
    private const int MostOptions = 2000, MostValues = 16, MostTables = 2, MostStems = 300;

    public static IEnumerable<Chart> Of(Job job, ResultDocument result)
    {
        List<TradeResult> Read(Func<Trade, bool> suits, int most) =>
            result.TradesAmong([.. job.Trades.Where(suits).Take(most).Select(trade => trade.Id)]);

        IEnumerable<TradeResult> With<TTerms>(string table) =>
            Read(trade => trade.Terms is TTerms, MostValues).Where(trade => trade.Table(table) is not null).Take(MostTables);

        var settling = result.Run?.Convergence ?? [];
        return
        [
            Values(Read(trade => trade is { Method: PricingMethod.MonteCarlo, Terms.HasPv: true }, MostValues)),
            SmileChart.Of(job, Read(trade => trade.Terms is CdsOption, MostOptions), result),
            .. With<PortfolioLoss>("distribution").Select(Distribution),
            .. With<SpreadScenarios>("quantiles").SelectMany(ScenarioCharts.Of),
            .. settling.Where(table => table.Rows.Length > 1 && result.TradeIds.Contains(table.Name)).Select(Convergence),
        ];
    }

    private static string UnitOf(string measure) => measure switch
    {
        Measure.Pv => "pv (currency units)",
        [.. var stem, 'B', 'p'] => $"{stem} (bp)",
        _ => $"{measure} (decimal)",
    };

    private static Chart Values(List<TradeResult> trades)
    {
        var simulated = trades.Where(trade => trade.Measure(Measure.Pv) is { StdError: not null }).ToList();
        var values = simulated.Select(trade => trade.Measure(Measure.Pv)!.Value);
        return new Chart(
            "Simulated values, with 95% error bars",
            new("trade", Labels: [.. simulated.Select(trade => trade.Id)]),
            new(UnitOf(Measure.Pv)),
            [new(null, TraceStyle.Markers, 0, simulated.Count > 1 ? [.. values.Select((pv, i) => ChartPoint.Of(i, pv))] : [])]);
    }

    private static Chart Convergence(Table table) => new(
        $"Convergence, with 95% error bars: {table.Name}", new("paths", IsLogarithmic: true), new(UnitOf(table.Columns[1])),
        [new(null, TraceStyle.Line, 0, Array.ConvertAll(table.Rows, row => ChartPoint.Of(row[0], new("", row[1], row[2]))))]);

    /// <summary>A fine lattice is gathered into even bins.</summary>
    private static Chart Distribution(TradeResult trade)
    {
        var rows = Array.FindAll(trade.Table("distribution")!.Rows, row => row[1] > 1e-9);
        var width = rows.Length > MostStems ? rows[^1][0] / MostStems * 3 : 1e-9;
        var bins = rows.AggregateBy(row => Math.Round(row[0] / width), 0.0, (sum, row) => sum + row[1])
            .Select(bin => new ChartPoint(100 * bin.Key * width, bin.Value));
        var edge = 100 * trade.Measure(Measure.ValueAtRisk)!.Value.Value;
        ChartPoint[] mark = [new(edge, bins.Min(bin => bin.Y)), new(edge, bins.Max(bin => bin.Y))];
        return new Chart(
            $"Loss distribution: {trade.Id}", new("loss (% of the portfolio)"), new("probability (decimal)", IsLogarithmic: true),
            [new(null, TraceStyle.Stems, 0, [.. bins]), new("value at risk", TraceStyle.Dashed, 1, mark)]);
    }
}
