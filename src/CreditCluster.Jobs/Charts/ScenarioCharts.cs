using CreditCluster.Jobs.Results;
using static System.FormattableString;

namespace CreditCluster.Jobs.Charts;

/// <summary>Charts the profit in a job's named scenarios: that of the book, and that of each label's groups.</summary>
public static class ScenarioCharts
{
    private const int MaxScenarios = 15;
    private const int MaxLabels = 5;
    private const int MaxGroups = 8;
    private const int MaxScenariosByGroup = 4;

    /// <param name="profits">The book's profit in each scenario, from the worst.</param>
    public static IEnumerable<Chart> Of(MeasureResult[] profits, ResultDocument result)
    {
        var axis = ChartAxis.Money("profit", result);
        var labels = result.Totals.Skip(1).GroupBy(total => total.Label!).Take(MaxLabels);
        return [BookChart(profits, axis), .. labels.Select(label => GroupChart(label, profits, axis))];
    }

    private static Chart BookChart(MeasureResult[] profits, ChartAxis axis)
    {
        var chart = BarChart.Of("Profit by scenario", axis, [.. profits.Take(MaxScenarios)]);
        return chart.WithLimitNote(profits.Length, MaxScenarios, "scenarios", "worst");
    }

    /// <summary>The groups that lose most in any of the book's worst scenarios.</summary>
    private static Chart GroupChart(IGrouping<string, TotalResult> groups, MeasureResult[] profits, ChartAxis axis)
    {
        string[] scenarios = [.. profits.Take(MaxScenariosByGroup).Select(profit => profit.Bucket!)];
        var rows = groups
            .Select(group => (group.Group, Profits: Array.ConvertAll(scenarios, group.ProfitIn)))
            .OrderBy(row => row.Profits.Min(profit => profit?.Value ?? 0))
            .ToList();
        var chart = BarChart.Of($"Profit by {groups.Key}", axis, scenarios, [.. rows.Take(MaxGroups)]);
        if (profits.Length > scenarios.Length)
            chart = chart.WithNote(Invariant($"These are the book's {scenarios.Length} worst scenarios."));

        return chart.WithLimitNote(rows.Count, MaxGroups, "groups", "that lose most");
    }
}
