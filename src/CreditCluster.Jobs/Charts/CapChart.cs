using CreditCluster.Jobs.Results;
using CreditCluster.Pricing;
using static System.FormattableString;

namespace CreditCluster.Jobs.Charts;

/// <summary>Charts the calibrated short rate's cap prices against the market's, with a line for each strike.</summary>
internal static class CapChart
{
    public static IEnumerable<Chart> Of(ResultDocument result) => (result.ShortRate?.Tables ?? []).Select(ChartOf);

    private static Chart ChartOf(Table caps)
    {
        var byMaturity = caps with { Rows = [.. caps.Rows.OrderBy(row => row[0])] };
        var traces = byMaturity.SplitBy("strike").SelectMany(TracesOf);
        return new Chart(
            "Market and model caps",
            new ChartAxis("maturity (years)"),
            new ChartAxis("price (% of the notional)"),
            ChartTrace.WithLegendEntry([.. traces], TraceStyle.Markers, "market"));
    }

    /// <summary>The model's line and the market's markers, for the caps of one strike.</summary>
    private static ChartTrace[] TracesOf(Table caps, int colour)
    {
        var name = Invariant($"strike {caps.Column("strike")[0]:0.##%}");
        return ChartTrace.LineAndMarkers(name, colour, caps, "maturity", "modelPrice", "marketPrice", scale: 100);
    }
}
