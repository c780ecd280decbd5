using CreditCluster.Jobs.Results;
using CreditCluster.Pricing;
using static System.FormattableString;

namespace CreditCluster.Jobs.Charts;

/// <summary>Charts each index against its intrinsic curve, its smile, and its base correlations.</summary>
internal static class IndexCharts
{
    private const int MaxIndices = 4;
    private const int MaxSmiles = 6;

    public static IEnumerable<Chart> Of(ResultDocument result)
    {
        var indices = result.Indices;
        return
            from index in indices.Take(MaxIndices)
            from table in index.Tables
            let chart = ChartOf(index.Id, table)
            where chart is not null
            select chart.WithLimitNote(indices.Count, MaxIndices, "indices");
    }

    private static Chart? ChartOf(string id, Table table) => table.Name switch
    {
        "spreads" => SpreadChart(id, table),
        "smile" => SmileChart(id, table),
        "baseCorrelations" => new Chart(
            $"Base correlations of {id}",
            new ChartAxis("detachment (share of the pool)"),
            new ChartAxis("correlation (%)"),
            MarkedLine("base correlation", colour: 0, table, "detachment", "correlation", scale: 100)),
        _ => null,
    };

    private static ChartTrace[] MarkedLine(string name, int colour, Table table, string x, string y, double scale) =>
        ChartTrace.LineAndMarkers(name, colour, table, x, lineColumn: y, markerColumn: y, scale);

    private static Chart SpreadChart(string id, Table spreads)
    {
        string[] names = ["index", "intrinsic"];
        var traces = names.Zip(spreads.Columns.Skip(1)).SelectMany(
            (curve, colour) => MarkedLine(curve.First, colour, spreads, "maturity", curve.Second, scale: 1));
        return new Chart(
            $"Par spreads of {id}", new ChartAxis("maturity (years)"), new ChartAxis("spread (bp)"), [.. traces]);
    }

    private static Chart SmileChart(string id, Table quotes)
    {
        var byStrike = quotes with { Rows = [.. quotes.Rows.OrderBy(row => (row[0], row[1], row[2]))] };
        var smiles = byStrike.SplitBy("expiry").SelectMany(ofExpiry => ofExpiry.SplitBy("maturity")).ToList();
        var chart = new Chart(
            $"Market and model smile of {id}",
            new ChartAxis("strike, as it is quoted (bp or price)"),
            new ChartAxis("implied volatility (%)"),
            ChartTrace.WithLegendEntry([.. smiles.Take(MaxSmiles).SelectMany(TracesOf)], TraceStyle.Markers, "market"));
        return chart.WithLimitNote(smiles.Count, MaxSmiles, "smiles");
    }

    /// <summary>The model's line and the market's markers, for the quotes of one expiry and maturity.</summary>
    private static ChartTrace[] TracesOf(Table smile, int colour)
    {
        var name = Invariant($"{smile.Column("expiry")[0]:0.##} to {smile.Column("maturity")[0]:0.##} years");
        return ChartTrace.LineAndMarkers(name, colour, smile, "strike", "modelVol", "marketVol", scale: 100);
    }
}
