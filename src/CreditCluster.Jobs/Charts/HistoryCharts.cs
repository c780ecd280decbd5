using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Results;
using CreditCluster.Pricing.Contracts;
using static System.FormattableString;

namespace CreditCluster.Jobs.Charts;

/// <summary>Charts the book's profit under the moves of a history, and the issuers behind its shortfall.</summary>
public static class HistoryCharts
{
    private const int MaxIssuers = 15;
    private const int MinBins = 8;
    private const int MaxBins = 60;

    /// <summary>The charts of the total over all trades; none if the job has no history.</summary>
    public static IEnumerable<Chart> Of(Job job, ResultDocument result)
    {
        if (result.Totals is not [{ History.Count: > 0 } all, ..])
            return [];

        var level = job.History is { } history ? Invariant($" at {history.Confidence:0.####%}") : "";
        var marks = all.Measures
            .Where(measure => measure.Name is Measure.ValueAtRisk or Measure.ExpectedShortfall)
            .Select(measure => MarkOf(measure, level))
            .ToArray();
        var axis = ChartAxis.Money("profit", result);
        return [TimeSeries(all.History, marks, axis), Histogram(all.History, marks, axis), Contributions(all, result)];
    }

    private static Mark MarkOf(MeasureResult measure, string level)
    {
        var (name, colour) = measure.Name == Measure.ValueAtRisk ? ("value at risk", 1) : ("expected shortfall", 3);
        return new Mark($"{name}{level}: {measure.ToText().Value}", colour, -measure.Value);
    }

    private static Chart TimeSeries(IReadOnlyList<DayProfit> days, Mark[] marks, ChartAxis profit)
    {
        static ChartPoint PointOf(DayProfit day) => new(day.Date.DayNumber, day.Pnl);
        ChartPoint[] points = [.. days.Select(PointOf)];
        List<ChartTrace> traces = [new(null, TraceStyle.Thin, 0, points)];
        traces.AddRange(marks.Select(mark => mark.Line(new(points[0].X, mark.Profit), new(points[^1].X, mark.Profit))));

        ChartPoint[] incomplete = [.. days.Where(day => day.Missing > 0).Select(PointOf)];
        if (incomplete.Length > 0)
        {
            var most = days.Max(day => day.Missing);
            var name = Invariant($"dates that lack trades: {incomplete.Length:N0} (up to {most:N0} missing)");
            traces.Add(new ChartTrace(name, TraceStyle.Markers, 4, incomplete));
        }

        return new Chart("Profit by date of the history", new ChartAxis("date") { IsDates = true }, profit, traces);
    }

    /// <summary>Counts the dates in equal bins.</summary>
    private static Chart Histogram(IReadOnlyList<DayProfit> days, Mark[] marks, ChartAxis profit)
    {
        var lowest = days.Min(day => day.Pnl);
        var range = days.Max(day => day.Pnl) - lowest;
        var binCount = Math.Clamp((int)(2 * Math.Sqrt(days.Count)), MinBins, MaxBins);
        var width = range > 0 ? range / binCount : Math.Max(Math.Abs(lowest), 1) / binCount;
        var bins = days
            .CountBy(day => Math.Min((int)((day.Pnl - lowest) / width), binCount - 1))
            .Select(bin => new ChartPoint(lowest + (bin.Key + 0.5) * width, bin.Value, width / 2))
            .ToArray();

        // The lines end above the tallest column, so that none is hidden by one.
        var top = 1.1 * bins.Max(bin => bin.Y);
        var lines = marks.Select(mark => mark.Line(new(mark.Profit, 0), new(mark.Profit, top)));
        return new Chart(
            "Distribution of the history's profit",
            profit,
            new ChartAxis("dates") { IsCount = true },
            [new ChartTrace(null, TraceStyle.Columns, 0, bins), .. lines]);
    }

    private static Chart Contributions(TotalResult all, ResultDocument result)
    {
        var parts = all.Contributions.ToList();
        var axis = ChartAxis.Money("contribution", result);
        var chart = BarChart.Of("Contributions to the expected shortfall", axis, [.. parts.Take(MaxIssuers)]);
        if (parts.Count <= MaxIssuers)
            return chart;

        var rest = MeasureText.Exact(parts.Skip(MaxIssuers).Sum(part => part.Value));
        return chart.WithNote(
            Invariant($"Of {parts.Count:N0} contributions, the {MaxIssuers} largest. The others add up to {rest}."));
    }

    /// <summary>A tail measure, at the profit of which it is the loss.</summary>
    private sealed record Mark(string Name, int Colour, double Profit)
    {
        public ChartTrace Line(ChartPoint from, ChartPoint to) => new(Name, TraceStyle.Dashed, Colour, [from, to]);
    }
}
