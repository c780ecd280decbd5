namespace CreditCluster.Jobs.Results;

/// <summary>The sums over one group of trades, or over all, in the reporting currency.</summary>
/// <param name="Label">The tag or built-in label that defines the group; null for the total over all trades.</param>
/// <param name="Group">The trades' value for that label, or <c>all</c>.</param>
/// <param name="Measures">The present value, followed by the risk measures.</param>
/// <param name="Trades">The number of trades that were summed.</param>
/// <param name="Missing">The number of trades that belong in the sums but have no value.</param>
public sealed record TotalResult(
    string? Label, string Group, IReadOnlyList<MeasureResult> Measures, int Trades, int Missing)
{
    internal const string TradesKey = "trades";
    internal const string MissingKey = "missing";
    internal const string HistoryKey = "history";

    /// <summary>The profit on each date of the job's history, in increasing order; empty if it has none.</summary>
    public IReadOnlyList<DayProfit> History { get; init; } = [];

    /// <summary>The two numbers of trades in the form of measures, for a flat table.</summary>
    public MeasureResult[] Counts => [new(TradesKey, Trades, StdError: null), new(MissingKey, Missing, StdError: null)];

    /// <summary>The profit in each of the job's named scenarios.</summary>
    public IEnumerable<MeasureResult> Profits => Measures.Where(measure => measure.IsProfit);

    /// <summary>The parts of the expected shortfall, from the largest. Only the total over all has any.</summary>
    public IEnumerable<MeasureResult> Contributions => Measures.Where(measure => measure.IsContribution);

    /// <summary>The profit in one named scenario; null if the total has none.</summary>
    public MeasureResult? ProfitIn(string scenario) =>
        Profits.Where(profit => profit.Bucket == scenario).Cast<MeasureResult?>().FirstOrDefault();
}
