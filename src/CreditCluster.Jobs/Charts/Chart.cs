using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Results;
using static System.FormattableString;

namespace CreditCluster.Jobs.Charts;

/// <summary>The content of one plot, independent of how it is drawn.</summary>
public sealed record Chart(string Title, ChartAxis XAxis, ChartAxis YAxis, IReadOnlyList<ChartTrace> Traces)
{
    /// <summary>A note that says what the chart leaves out; null if it shows everything.</summary>
    public string? Note { get; private init; }

    public bool IsEmpty => Traces.All(trace => trace.Points.Length == 0);

    /// <summary>The charts for a job and its result. Of many issuers or trades, they show the first few.</summary>
    public static IEnumerable<Chart> For(Job job, ResultDocument result) =>
        TradeCharts.Of(job, result)
            .Concat(IssuerCharts.Of(job, result))
            .Concat(IndexCharts.Of(result))
            .Concat(CapChart.Of(result))
            .Where(chart => !chart.IsEmpty);

    /// <summary>Adds a note if there are more items than are drawn.</summary>
    /// <param name="items">What is counted, in the plural, such as "issuers".</param>
    /// <param name="chosenAs">Which are drawn, such as "worst"; null for the first.</param>
    internal Chart WithLimitNote(int total, int maxDrawn, string items, string? chosenAs = null)
    {
        var drawn = chosenAs is null ? Invariant($"first {maxDrawn}") : Invariant($"{maxDrawn} {chosenAs}");
        return total <= maxDrawn ? this : WithNote(Invariant($"Of {total:N0} {items}, the {drawn} are drawn."));
    }

    /// <summary>Adds a sentence to the note.</summary>
    internal Chart WithNote(string sentence) => this with { Note = $"{Note} {sentence}".Trim() };
}

/// <summary>One axis of a chart.</summary>
/// <param name="Title">The quantity, with its unit.</param>
/// <param name="Labels">For a category axis, the names at 0, 1, 2 and so on.</param>
public sealed record ChartAxis(string Title, bool IsLogarithmic = false, string[]? Labels = null)
{
    /// <summary>True if the values are dates, as <see cref="DateOnly.DayNumber"/>.</summary>
    public bool IsDates { get; internal init; }

    /// <summary>True if only whole numbers are to be marked.</summary>
    public bool IsCount { get; internal init; }

    public bool IsMoney { get; private init; }

    internal static ChartAxis Years { get; } = new("time (years)");

    /// <summary>An axis of amounts in a result's reporting currency.</summary>
    internal static ChartAxis Money(string quantity, ResultDocument result) =>
        Money(quantity, result.ReportingCurrency);

    /// <summary>An axis of amounts in a currency, which is null if the job names none.</summary>
    internal static ChartAxis Money(string quantity, string? currency) =>
        new($"{quantity} ({currency ?? "currency units"})") { IsMoney = true };
}
