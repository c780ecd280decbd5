using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Scenarios;
using CsCheck;

namespace CreditCluster.Pricing.Tests;

public sealed class HistoricalMovesTests
{
    [Fact]
    public void Packed_spreads_come_back_with_the_same_bits()
    {
        var shortDecimal = Gen.Select(Gen.Long[1, 1_000_000], Gen.Int[0, 6], (digits, decimals) => digits / Math.Pow(10, decimals));
        var any = Gen.Double[PackedSpreads.MinBp, PackedSpreads.MaxBp].Where(PackedSpreads.IsSpreadOrGap);
        Gen.OneOf(Gen.OneOf(shortDecimal, Gen.Const(0.0)).Array[0, 40], Gen.OneOf(any, Gen.Const(0.0)).Array[0, 40]).Sample(
            spreads =>
            {
                var packed = PackedSpreads.Pack(spreads);
                var unpacked = new double[spreads.Length];

                Assert.True(PackedSpreads.TryUnpack(packed, unpacked));
                Assert.Equal(spreads, unpacked);
                Assert.False(PackedSpreads.TryUnpack(packed.AsSpan(..^1), unpacked));
                Assert.False(PackedSpreads.TryUnpack([.. packed, 0], unpacked));
            },
            seed: "0000000000001",
            iter: 500);
    }

    /// <summary>In tenths, the changes are 585 and −1, whose codes are 1171 = 19 + 9 × 128, and 2.</summary>
    [Fact]
    public void The_stored_format_does_not_change() => Assert.Equal([1, 1, 128 + 19, 9, 0, 2], PackedSpreads.Pack([58.5, 0, 58.4]));

    [Theory]
    [InlineData(new byte[] { 2, 0, 3 })]
    [InlineData(new byte[] { 1, 10, 3 })]
    [InlineData(new byte[] { 1, 0, 2 })]
    [InlineData(new byte[] { 1, 0, 255, 255, 255, 127 })]
    [InlineData(new byte[] { 1, 255, 0, 0, 0, 0, 0, 0, 248, 127 })]
    public void Bytes_that_hold_no_valid_spread_are_refused(byte[] packed) => Assert.False(PackedSpreads.TryUnpack(packed, new double[1]));

    [Fact]
    public void A_move_is_the_ratio_or_the_difference_over_the_horizon()
    {
        var history = History([1, 5], [10, 20, 40, 30], [100, 100, 50, 125]);

        var relative = new HistoricalMoves(4, 2, HistoricalShifts.Relative).MovesOf(history, [1, 5], first: 0, count: 2);
        var absolute = new HistoricalMoves(4, 2, HistoricalShifts.Absolute).MovesOf(history, [1, 5], first: 1, count: 1);

        Assert.Equal([new(4, 0), new(0.5, 0), new(1.5, 0), new(1.25, 0)], relative.SelectMany(move => move.PointMoves.ToArray()));
        Assert.Equal([new(1, 10 * 1e-4), new(1, 25 * 1e-4)], Assert.Single(absolute).PointMoves.ToArray());
    }

    [Fact]
    public void A_gap_of_five_dates_is_bridged_and_a_longer_one_is_not()
    {
        var history = History([5], [0, 10, 0, 0, 0, 0, 0, 20, 0, 0, 0, 0, 0, 0, 80, 40]);
        var moves = new HistoricalMoves(16, 1, HistoricalShifts.Relative);

        Assert.Equal(
            [1, 1, 1, 1, 1, 1, 2, 1, 1, 1, 1, 1, 1, 1, 0.5], moves.MovesOf(history, [5], 0, 15).Select(move => move.MoveOf(0).Factor));
        Assert.Equal(new HistoryGaps(Bridged: new(11, 1), Borrowed: default, Unmoved: new(3, 0)), moves.GapsOf(history, [5]));
    }

    [Fact]
    public void A_point_without_a_move_takes_that_of_the_nearest_tenor_that_has_one()
    {
        var history = History([1, 3, 10], [10, 20], [0, 7], [10, 30]);
        var moves = new HistoricalMoves(2, 1, HistoricalShifts.Relative);
        double[] points = [0.5, 3, 5.5, 6, 10, 30];

        Assert.Equal([2, 2, 2, 3, 3, 3], moves.MovesOf(history, points, 0, 1)[0].PointMoves.ToArray().Select(move => move.Factor));
        Assert.Equal(new HistoryGaps(default, Borrowed: new(5, 0), default), moves.GapsOf(history, points));
    }

    [Fact]
    public void A_given_hazard_rate_has_a_point_for_each_piece()
    {
        static double[] Points(HazardCurve hazard) =>
            HistoricalMoves.PointsOf(new CurveInputs(null, 0.4, [], hazard, NegativeHazard.Fail));

        Assert.Equal([5], Points(new HazardCurve(0.02)));
        Assert.Equal([2, 7], Points(new HazardCurve(new PiecewiseConstant([(2, 0.01), (7, 0.03)]))));
        Assert.Empty(Points(null));
    }

    private static SpreadHistory History(double[] maturities, params double[][] spreads) =>
        new(maturities, PackedSpreads.Pack([.. spreads.SelectMany(series => series)]));
}
