using CreditCluster.Jobs.Charts;
using CreditCluster.Jobs.Results;
using static System.FormattableString;

namespace CreditCluster.Reports.Html;

/// <summary>The report's tables of profit by scenario: one for the book, and one for each label's groups.</summary>
internal static class ScenarioSection
{
    private const int MaxScenarios = 50;
    private const int MaxGroups = 50;
    private const int MaxScenariosByGroup = 4;

    /// <param name="profits">The book's profit in each scenario, from the worst; see <see cref="BookProfits"/>.</param>
    public static void Add(HtmlBuilder page, MeasureResult[] profits, ResultDocument result)
    {
        var heading = result.ReportingCurrency is { } currency ? $"Scenarios in {currency}" : "Scenarios";
        page.Add($"<section class=\"totals scenarios\"><h2>{heading}</h2>");
        var rows = profits.Take(MaxScenarios).Select(profit => new[] { profit.Bucket!, MeasureCell.Of(profit) });
        page.AddTable(["scenario", "profit"], rows, 1);
        if (profits.Length > MaxScenarios)
            page.AddTruncationNote(Invariant($"Of {profits.Length:N0} scenarios, the {MaxScenarios} worst."));

        var hiddenIncomplete = profits.Skip(MaxScenarios).Count(profit => profit.Missing > 0);
        if (hiddenIncomplete > 0)
            page.Add($"<p class=\"note\">Trades are missing from {hiddenIncomplete:N0} of the others.</p>");
        if (result.Totals.Count == 0)
            page.Add($"<p class=\"note\">These are the trades' sums, which \"totals\" adds to a result.</p>");

        foreach (var label in result.Totals.Skip(1).GroupBy(total => total.Label!))
            AddGroups(page, label, profits);

        page.Add($"</section>");
    }

    /// <summary>Adds the groups that can lose most, each in the book's worst scenarios and in its own.</summary>
    private static void AddGroups(HtmlBuilder page, IGrouping<string, TotalResult> groups, MeasureResult[] profits)
    {
        string[] scenarios = [.. profits.Take(MaxScenariosByGroup).Select(profit => profit.Bucket!)];
        var showsAll = scenarios.Length == profits.Length;
        var ranked = groups
            .Where(group => group.Profits.Any())
            .Select(group => (Total: group, Worst: group.Profits.MinBy(profit => profit.Value)))
            .OrderBy(group => group.Worst.Value)
            .ToList();
        string[] RowOf((TotalResult Total, MeasureResult Worst) group)
        {
            var cells = scenarios.Select(id => group.Total.ProfitIn(id) is { } cell ? MeasureCell.Of(cell) : "");
            string[] own = showsAll ? [] : [MeasureCell.Of(group.Worst), group.Worst.Bucket!];
            return [group.Total.Group, .. cells, .. own];
        }

        string[] header = showsAll ? [groups.Key, .. scenarios] : [groups.Key, .. scenarios, "its worst", "in"];
        page.AddTable(header, ranked.Take(MaxGroups).Select(RowOf), [.. Enumerable.Range(1, scenarios.Length + 1)]);
        List<string> cuts = [];
        if (!showsAll)
            cuts.Add(Invariant($"The columns are the book's {scenarios.Length} worst scenarios."));
        if (ranked.Count > MaxGroups)
            cuts.Add(Invariant($"Of {ranked.Count:N0} groups, the {MaxGroups} that can lose most."));
        if (cuts.Count > 0)
            page.AddTruncationNote(string.Join(' ', cuts));
    }
}
