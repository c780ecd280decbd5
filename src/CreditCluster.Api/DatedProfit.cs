using CreditCluster.Jobs.Results;

namespace CreditCluster.Api;

/// <summary>A total's profit if today's spreads moved as they did up to one date of the job's history.</summary>
public sealed class DatedProfit
{
    internal DatedProfit(DayProfit day)
    {
        Date = day.Date;
        Pnl = day.Pnl;
        StdError = day.StdError;
        Missing = day.Missing;
    }

    /// <summary>The date on which the past move ended.</summary>
    public DateOnly Date { get; }

    /// <summary>The profit in the reporting currency. A loss is negative.</summary>
    public double Pnl { get; }

    /// <summary>The Monte Carlo standard error; null unless some of the total's trades are simulated.</summary>
    public double? StdError { get; }

    /// <summary>The number of the total's summed trades that could not be revalued for this date.</summary>
    public int Missing { get; }
}
