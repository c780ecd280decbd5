using System.Buffers;
using System.Runtime.CompilerServices;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>Turns past spreads into scenarios: one for each pair of dates that lie a horizon apart.</summary>
/// <remarks>
/// A missing spread is bridged by the last one for up to <see cref="MaxBridgedDates"/> dates, so that the move shows
/// on the date when the quote returns. A point that still has no move, or whose tenor the history lacks, takes the
/// move of the nearest tenor that has one, and of two equally near the shorter. If none has one, it does not move.
/// </remarks>
/// <param name="DateCount">The number of the history's dates.</param>
/// <param name="Horizon">The distance between a pair's dates, in dates of the history.</param>
public sealed record HistoricalMoves(int DateCount, int Horizon, HistoricalShifts Shifts)
{
    public const int MaxBridgedDates = 5;

    /// <summary>A flat hazard rate moves as the spread of this maturity, which is the most traded.</summary>
    private const double FlatHazardMaturity = 5;

    private const int NoTenor = -1;

    /// <summary>The number of scenarios. Scenario k goes from date k to date k + <see cref="Horizon"/>.</summary>
    public int Count => DateCount - Horizon;

    /// <summary>The maturity of each point of an issuer's curve that a move can shift.</summary>
    public static double[] PointsOf(CurveInputs inputs) => inputs.Hazard?.Hazard.Pieces switch
    {
        null => PointsOf(inputs.Quotes),
        [(double.PositiveInfinity, _)] => [FlatHazardMaturity],
        var pieces => [.. pieces.Select(piece => piece.Until)],
    };

    /// <summary>The same for the quotes of an index.</summary>
    public static double[] PointsOf(CdsQuote[] quotes) => Array.ConvertAll(quotes, quote => quote.Schedule.Maturity);

    /// <summary>The moves of a curve in consecutive scenarios.</summary>
    /// <param name="points">The maturities of the curve's points, in increasing order.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MarketMove[] MovesOf(SpreadHistory history, double[] points, int first, int count)
    {
        var spreads = RentUnpacked(history);
        Bridge(spreads, history.Maturities.Length);
        var pointMoves = new SpreadMove[count * points.Length];
        for (var point = 0; point < points.Length; point++)
        {
            var tenors = TenorsByDistance(history, points[point]);
            for (var scenario = 0; scenario < count; scenario++)
                pointMoves[scenario * points.Length + point] = MoveOf(spreads, tenors, first + scenario);
        }

        ArrayPool<double>.Shared.Return(spreads);
        var moves = new MarketMove[count];
        for (var scenario = 0; scenario < count; scenario++)
        {
            var ofScenario = pointMoves.AsMemory(scenario * points.Length, points.Length);
            moves[scenario] = new MarketMove { PointMoves = ofScenario };
        }

        return moves;
    }

    /// <summary>Counts the moves of a curve, over all scenarios, that stand in for missing ones.</summary>
    public HistoryGaps GapsOf(SpreadHistory history, double[] points)
    {
        if (!PackedSpreads.MayHaveGaps(history.Packed.Span) && Array.TrueForAll(points, history.Maturities.Contains))
            return default;

        var spreads = RentUnpacked(history);
        var hasGaps = Bridge(spreads, history.Maturities.Length);
        var (bridged, borrowed, unmoved) = default(HistoryGaps);
        foreach (var point in points.Where(point => hasGaps || !history.Maturities.Contains(point)))
        {
            var tenors = TenorsByDistance(history, point);
            for (var scenario = 0; scenario < Count; scenario++)
            {
                var tenor = FirstWithMove(spreads, tenors, scenario);
                var start = tenor * DateCount + scenario;
                if (tenor == NoTenor)
                    unmoved = unmoved.With(scenario);
                else if (history.Maturities[tenor] != point)
                    borrowed = borrowed.With(scenario);
                else if (spreads[start] < 0 || spreads[start + Horizon] < 0)
                    bridged = bridged.With(scenario);
            }
        }

        ArrayPool<double>.Shared.Return(spreads);
        return new HistoryGaps(bridged, borrowed, unmoved);
    }

    /// <summary>The positions of a history's tenors, from the nearest to a point to the farthest.</summary>
    private static int[] TenorsByDistance(SpreadHistory history, double point)
    {
        var maturities = history.Maturities;
        var tenors = new int[maturities.Length];
        var above = maturities.AsSpan().BinarySearch(point);
        above = above < 0 ? ~above : above;
        var below = above - 1;
        for (var rank = 0; rank < tenors.Length; rank++)
        {
            var isBelowNearer = above == maturities.Length
                || (below >= 0 && point - maturities[below] <= maturities[above] - point);
            tenors[rank] = isBelowNearer ? below-- : above++;
        }

        return tenors;
    }

    private double[] RentUnpacked(SpreadHistory history)
    {
        var length = history.Maturities.Length * DateCount;
        var spreads = ArrayPool<double>.Shared.Rent(length);
        return PackedSpreads.TryUnpack(history.Packed.Span, spreads.AsSpan(0, length))
            ? spreads
            : throw new ArgumentException("The spreads are not those of these dates and tenors.", nameof(history));
    }

    /// <summary>Fills the start of each gap with the last spread, negated to mark it. True if there is a gap.</summary>
    private bool Bridge(double[] spreads, int tenorCount)
    {
        if (!spreads.AsSpan(0, tenorCount * DateCount).Contains(0))
            return false;

        for (var tenor = 0; tenor < tenorCount; tenor++)
        {
            var series = spreads.AsSpan(tenor * DateCount, DateCount);
            var lastQuoted = -1;
            for (var date = 0; date < series.Length; date++)
            {
                if (series[date] > 0)
                    lastQuoted = date;
                else if (lastQuoted >= 0 && date - lastQuoted <= MaxBridgedDates)
                    series[date] = -series[lastQuoted];
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstWithMove(double[] spreads, int[] tenors, int scenario)
    {
        foreach (var tenor in tenors)
        {
            var start = tenor * DateCount + scenario;
            if (spreads[start] != 0 && spreads[start + Horizon] != 0)
                return tenor;
        }

        return NoTenor;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SpreadMove MoveOf(double[] spreads, int[] tenors, int scenario)
    {
        var tenor = FirstWithMove(spreads, tenors, scenario);
        if (tenor == NoTenor)
            return SpreadMove.None;

        var from = Math.Abs(spreads[tenor * DateCount + scenario]);
        var to = Math.Abs(spreads[tenor * DateCount + scenario + Horizon]);
        return Shifts == HistoricalShifts.Relative
            ? new SpreadMove(Factor: to / from, Shift: 0)
            : new SpreadMove(Factor: 1, Shift: (to - from) * BasisPoints.One);
    }
}
