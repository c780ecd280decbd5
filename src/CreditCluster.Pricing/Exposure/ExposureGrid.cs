using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Exposure;

/// <summary>The times of a netting set's simulation. Date 0 is today, and date i is the set's i-th.</summary>
internal sealed class ExposureGrid
{
    /// <summary>Builds the grid.</summary>
    /// <param name="knots">The times at which a parameter of some member's model changes.</param>
    public ExposureGrid(NettingSet set, int stepsPerYear, IEnumerable<double> knots)
    {
        double[] closeOuts = [0, .. set.Dates.Select(date => date.Time)];
        var calls = Array.ConvertAll(closeOuts, time => Math.Max(time - (set.Collateral?.MarginPeriod ?? 0), 0));
        var ofParties =
            set.Own is null ? [] : TimeGrid.LegDates(stepsPerYear, closeOuts[^1], NettingSet.PartyObservationsPerYear);
        Steps = new TimeGrid(stepsPerYear, [.. closeOuts, .. calls, .. ofParties], knots);
        Times = Array.ConvertAll(Steps.ObservedIndices, step => Steps.Times[step]);
        Dates = [.. closeOuts.Select(Steps.ObservationIndexOf).Zip(calls.Select(Steps.ObservationIndexOf))];
        Depth = 1 + Math.Max(Dates.Max(date => date.CloseOut - date.Call), 1);
    }

    public TimeGrid Steps { get; }

    /// <summary>The time of each observation. The first is today.</summary>
    public double[] Times { get; }

    /// <summary>For each date: its observation, and that of the last margin call before it that was met.</summary>
    public (int CloseOut, int Call)[] Dates { get; }

    /// <summary>The number of consecutive observations that are needed at once.</summary>
    public int Depth { get; }
}
