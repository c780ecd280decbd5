using CreditCluster.Pricing.Exposure;
using static System.FormattableString;

namespace CreditCluster.Jobs.Charts;

/// <summary>Charts a netting set: its exposure profiles, and its CVA by trade.</summary>
public static class ExposureCharts
{
    private const int MaxTrades = 15;

    public static IEnumerable<Chart> Of(ReportedSet set) => [Profiles(set), CvaByTrade(set)];

    private static Chart Profiles(ReportedSet set)
    {
        var dates = set.Terms.Dates;
        ChartTrace[] TracesOf(string measure, string name, int colour)
        {
            ChartPoint[] points = [.. dates.Zip(set.Result.Named(measure), (date, at) => ChartPoint.Of(date.Time, at))];
            if (points.Length == 1)
                return [new ChartTrace(name, TraceStyle.Markers, colour, points)];

            var line = Array.ConvertAll(points, point => point with { HalfWidth = 0 });
            return [new(Name: null, TraceStyle.Band, colour, points), new(name, TraceStyle.Line, colour, line)];
        }

        ChartTrace[] traces =
        [
            .. TracesOf(ExposureMeasures.Epe, "epe", colour: 0),
            .. TracesOf(ExposureMeasures.Ene, "ene", colour: 2),
            .. TracesOf(ExposureMeasures.Pfe, Invariant($"pfe at {set.Terms.Confidence:0.####%}"), colour: 1),
        ];
        var withLegend = ChartTrace.WithLegendEntry(traces, TraceStyle.Band, "95% confidence interval");
        var amounts = ChartAxis.Money("exposure", set.Currency);
        var chart = new Chart($"Exposure: {set.Result.Id}", ChartAxis.Years, amounts, withLegend)
            .WithNote("epe and ene are discounted, and pfe is not.");
        return set.Terms.DefaultCorrelations.Count == 0
            ? chart
            : chart.WithNote("Profiles take no account of the parties' defaults, and so none of defaultCorrelation.");
    }

    private static Chart CvaByTrade(ReportedSet set)
    {
        var parts = set.Result.Largest(ExposureMeasures.AllocatedCva, MaxTrades).OrderByDescending(part => part.Value);
        var amounts = ChartAxis.Money("CVA", set.Currency);
        var chart = BarChart.WithIntervals($"CVA by trade: {set.Result.Id}", amounts, [.. parts]);
        var count = set.Result.Named(ExposureMeasures.AllocatedCva).Count();
        return chart.WithLimitNote(count, MaxTrades, "trades", "largest in size");
    }
}
