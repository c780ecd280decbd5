using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Results;

/// <summary>A total's profit if today's spreads moved as they did up to a past date.</summary>
/// <param name="StdError">The Monte Carlo standard error; null unless some of the trades are simulated.</param>
/// <param name="Missing">The number of the total's summed trades that could not be revalued for this date.</param>
public readonly record struct DayProfit(DateOnly Date, double Pnl, double? StdError, int Missing)
{
    /// <summary>The name of such a profit in a flat list of numbers, where its date is the bucket.</summary>
    public const string MeasureName = "history.pnl";

    public MeasureResult ToMeasure() => new(MeasureName, Pnl, StdError, DateText.Iso(Date)) { Missing = Missing };
}
