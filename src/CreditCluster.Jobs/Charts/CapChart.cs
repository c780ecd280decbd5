using CreditCluster.Jobs.Results;
using CreditCluster.Pricing;
using static System.FormattableString;

namespace CreditCluster.Jobs.Charts;

/// <summary>How a calibrated short rate gives its caps back: a line for each strike.</summary>
internal static class CapChart
{
    public static IEnumerable<Chart> Of(ResultDocument result) =>
        from caps in result.ShortRate?.Tables ?? []
        let strikes = (caps with { Rows = [.. caps.Rows.OrderBy(row => row[0])] }).SplitBy("strike")
        let traces = strikes.SelectMany((strike, colour) => (ChartTrace[])
        [
            ChartTrace.Of(NameOf(strike), TraceStyle.Line, colour, strike, "maturity", "modelPrice", 100),
            ChartTrace.Of(null, TraceStyle.Markers, colour, strike, "maturity", "marketPrice", 100),
        ])
        select new Chart(
            "Market and model caps",
            new("maturity (years)"),
            new("price (% of the notional)"),
            ChartTrace.Explaining([.. traces], TraceStyle.Markers, "market"));

    private static string NameOf(Table strike) => Invariant($"strike {strike.Column("strike")[0]:0.##%}");
}
