using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>Turns past spreads into scenarios: one for each pair of dates that lie a horizon apart.</summary>
/// <param name="DateCount">The number of the history's dates.</param>
/// <param name="Horizon">The distance between a pair's dates, in dates of the history.</param>
public sealed record HistoricalMoves(int DateCount, int Horizon, HistoricalShifts Shifts)
{
    /// <summary>The number of scenarios. Scenario k goes from date k to date k + <see cref="Horizon"/>.</summary>
    public int Count => DateCount - Horizon;

    /// <summary>The maturity of each point of an issuer's curve that a move can shift.</summary>
    public static double[] PointsOf(CurveInputs inputs) => throw new NotImplementedException();

    /// <summary>The moves of a curve in consecutive scenarios.</summary>
    /// <param name="points">The maturities of the curve's points, in increasing order.</param>
    public MarketMove[] MovesOf(SpreadHistory history, double[] points, int first, int count) =>
        throw new NotImplementedException();
}
