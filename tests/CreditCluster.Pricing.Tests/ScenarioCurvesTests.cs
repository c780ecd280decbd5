using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Scenarios;
using CsCheck;

namespace CreditCluster.Pricing.Tests;

/// <summary>The scenarios in vector lanes, against the plain bootstrap and the plain pricer.</summary>
public sealed class ScenarioCurvesTests
{
    private const int MostQuotes = 8;

    private static readonly DateOnly Today = new(2024, 3, 14);
    private static readonly double[] Tenors = [0.5, 1, 2, 3, 4, 5, 7, 10];

    private static readonly Gen<DiscountCurve> Discounts = Gen.OneOf(
        Gen.OneOfConst(0, -0.01, 0.04).Select(DiscountCurve.Flat),
        Uniform(-0.02, 0.09).Array[2, 60].Select(rates =>
            new DiscountCurve(new PiecewiseConstant(rates.Select((rate, i) => (12.0 * (i + 1) / rates.Length, rate))))));

    private static readonly Gen<CurveInputs> Inputs = Gen.Select(
        Discounts, Uniform(0, 0.8), Draw.Between(1e-4, 1.7), Uniform(0.7, 1.4).Array[1, MostQuotes], Gen.Int[0, 3],
        Gen.Int[0, 2].Array[MostQuotes], Gen.Enum<NegativeHazard>(), Gen.Int[0, 5], InputsFrom);

    private static readonly Gen<SpreadMove> SpreadMoves = Gen.Frequency(
        (2, Gen.Const(SpreadMove.None)),
        (6, Uniform(0.95, 1.05).Select(factor => new SpreadMove(factor, 0))),
        (1, Gen.Select(Uniform(0.3, 3), Uniform(-0.002, 0.01), (factor, shift) => new SpreadMove(factor, shift))));

    private static readonly Gen<MarketMove> Moves = Gen.Select(
        SpreadMoves, SpreadMoves.Array[MostQuotes], Gen.Bool, Gen.OneOfConst(0, 0, 0.02, -0.04), Gen.OneOfConst(0, 0, 0, 0.1, -0.05, 0.5),
        Gen.Int[0, 15], (spreads, points, hasPoints, rateShift, recoveryShift, odds) => new MarketMove
        {
            Spreads = spreads,
            PointMoves = hasPoints ? points : default,
            RateShift = rateShift,
            RecoveryShift = recoveryShift,
            Defaults = odds == 0,
        });

    private static readonly Gen<CdsSchedule> Schedules =
        Gen.Select(Gen.Int[0, 3], Gen.OneOf(Gen.Const(0.0), Uniform(0.01, 4)), Draw.Between(0.01, 25), ScheduleOf);

    [Fact]
    public void The_lanes_give_the_failures_and_the_legs_of_the_plain_bootstrap() =>
        Gen.Select(Inputs, Moves.Array[1, 12], Schedules.Array[3]).ForAll(200, drawn =>
        {
            var (inputs, moves, schedules) = drawn;
            if (Build(() => inputs).Curve is not { } today)
                return;

            var curves = new ScenarioCurves(inputs, today, moves);

            foreach (var (scenario, move) in moves.Index().Where(each => each.Item is { Defaults: false, MovesCurves: true }))
            {
                var (expected, failure) = Build(() => move.Apply(inputs));
                Assert.Equal((failure?.Code, failure?.Message), (curves.FailureOf(scenario)?.Code, curves.FailureOf(scenario)?.Message));
                if (expected is null)
                    continue;

                foreach (var schedule in schedules)
                {
                    var before = Legs(schedule, inputs, today);
                    var after = Legs(schedule, move.Apply(inputs), expected);
                    var onOwnCurve = Legs(schedule, move.Apply(inputs), curves.CurveOf(scenario));
                    var (protection, annuity) = curves.LegChanges(schedule);
                    var size = 1 + Math.Abs(after.Annuity) + before.Annuity;

                    // A negative hazard rate can make an annuity huge, and it then has the rounding of its logarithm.
                    var scale = size * Math.Max(1, Math.Log(size) / 5);
                    Near.Absolute(onOwnCurve.Protection - before.Protection, protection[scenario], 1e-14 * scale);
                    Near.Absolute(onOwnCurve.Annuity - before.Annuity, annuity[scenario], 1e-14 * scale);

                    // The plain hazard rates are right to 1e-14, and a long annuity multiplies that by its length squared.
                    Near.Absolute(after.Protection, onOwnCurve.Protection, 2e-13 * scale);
                    Near.Absolute(after.Annuity, onOwnCurve.Annuity, 2e-13 * scale * (1 + schedule.Maturity));
                }
            }
        });

    [Fact]
    public void A_scenario_has_the_same_bits_at_every_width_and_in_any_company() =>
        Gen.Select(Inputs, Moves.Array[1, 20], Schedules).ForAll(60, drawn =>
        {
            var (inputs, moves, schedule) = drawn;
            if (Build(() => inputs).Curve is not { } today)
                return;

            IEnumerable<long[]> Bits(MarketMove[] group, LaneWidth width)
            {
                var curves = new ScenarioCurves(inputs, today, group, width);
                var (protection, annuity) = curves.LegChanges(schedule);
                return group.Select((_, i) => curves.FailureOf(i) is null
                    ? curves.CurveOf(i).Hazard.Pieces.Select(piece => piece.Value).Append(protection[i]).Append(annuity[i])
                        .Select(BitConverter.DoubleToInt64Bits).ToArray()
                    : []);
            }

            var alone = moves.SelectMany(move => Bits([move], LaneWidth.Bits128)).ToArray();

            Assert.All(Enum.GetValues<LaneWidth>(), width => Assert.Equal(alone, Bits(moves, width)));
            Assert.Equal(alone, Bits([.. Enumerable.Reverse(moves)], LaneWidth.Bits256).Reverse());
        });

    [Fact]
    public void A_scenario_that_moves_no_curve_changes_no_leg() =>
        Gen.Select(Inputs, Moves, Schedules).ForAll(40, drawn =>
        {
            var (inputs, other, schedule) = drawn;
            if (Build(() => inputs).Curve is not { } today)
                return;

            var curves = new ScenarioCurves(
                inputs, today, [other, MarketMove.None, new() { VolatilityFactor = 2 }, other with { Defaults = true }]);

            Assert.Equal([0, 0, 0], curves.LegChanges(schedule).Protection[1..]);
            Assert.Equal([0, 0, 0], curves.LegChanges(schedule).Annuity[1..]);
            Assert.All([1, 2, 3], scenario => Assert.Same(today, curves.CurveOf(scenario)));
        });

    [Theory]
    [InlineData(0, 0.0002)]
    [InlineData(0, 0.02)]
    [InlineData(1, 0.02)]
    [InlineData(2, 0.02)]
    [InlineData(0, 1.6)]
    [InlineData(2, 1.6)]
    public void Ordinary_moves_of_every_kind_of_quote_need_no_plain_bootstrap(int kind, double hazard)
    {
        int[] kinds = [.. Enumerable.Repeat(kind, 6)];
        var inputs = InputsFrom(DiscountCurve.Flat(0.04), 0.4, hazard, [1, 1, 1, 1, 1, 1], convention: 0, kinds, NegativeHazard.Fail, 1);
        MarketMove[] moves =
        [
            new() { Spreads = new SpreadMove(1.02, 0) },
            new() { Spreads = new SpreadMove(0.7, 0), RateShift = -0.05 },
            new() { Spreads = new SpreadMove(1.5, 0.001), RecoveryShift = -0.1 },
            new() { RateShift = 1e-4 },
        ];

        var columns = new ScenarioColumns(moves.Length, kinds.Length, lossGivenDefault: 0.6, Kernels.Widest);
        var byColumn = new MarketMove[columns.Count];
        foreach (var (column, move) in moves.Index())
        {
            byColumn[column] = move;
            columns.SetRateShift(column, move.RateShift);
            columns.LossesGivenDefault[column] -= move.RecoveryShift;
        }

        new LaneBootstrap(inputs, inputs.BuildCurve()!, byColumn, columns).Run(Kernels.Widest);

        // A rate that the lanes leave to the plain bootstrap is NaN.
        Assert.All(Enumerable.Range(0, moves.Length).SelectMany(columns.HazardsOf), rate => Assert.True(rate > 0));
    }

    [Fact]
    public void Equal_schedules_share_their_legs_until_the_cache_is_full()
    {
        var today = new HazardCurve(0.02);
        var inputs = new CurveInputs(DiscountCurve.Flat(0.03), 0.4, [], today, NegativeHazard.Fail);
        var curves = new ScenarioCurves(inputs, today, [new MarketMove { RateShift = 0.01 }]);
        double[] Annuity(double maturity, PremiumFrequency premium = PremiumFrequency.Quarterly) =>
            curves.LegChanges(new TextbookCdsSchedule(0, maturity, premium)).Annuity;

        Assert.Same(Annuity(5), Annuity(5));
        Assert.NotEqual(Annuity(5), Annuity(5, PremiumFrequency.Continuous));
        Assert.All(Enumerable.Range(1, 128), day => Assert.True(Annuity(1 + day / 365.0)[0] < 0));
        Assert.NotSame(Annuity(7), Annuity(7));
        Assert.Equal(Annuity(7), Annuity(7));
    }

    private static Gen<double> Uniform(double least, double most) => Gen.Double.Unit.Select(share => least + share * (most - least));

    private static CdsSchedule ScheduleOf(int convention, double start, double length) => convention switch
    {
        0 or 1 => new IsdaCdsSchedule(Today, Math.Round(365 * start) / 365, Today.AddDays((int)(365 * (start + length)) + 6)),
        2 => new TextbookCdsSchedule(start, start + length),
        _ => new TextbookCdsSchedule(start, start + length, PremiumFrequency.Continuous),
    };

    /// <summary>The quotes of a known curve or, if <paramref name="odds"/> is 0, that curve itself.</summary>
    private static CurveInputs InputsFrom(
        DiscountCurve discount, double recovery, double level, double[] shape, int convention, int[] kinds, NegativeHazard policy, int odds)
    {
        CdsSchedule[] schedules = [.. Tenors[..shape.Length].Select(tenor => ScheduleOf(convention, 0, tenor))];
        var curve = new HazardCurve(new PiecewiseConstant(schedules.Zip(shape, (schedule, share) => (schedule.Maturity, level * share))));
        CdsQuote Quote(CdsSchedule schedule, int kind)
        {
            var (spread, annuity) = LegPricer.ParSpreadAndAnnuity(schedule, new CreditMarket(discount, curve, recovery));
            return kind switch
            {
                0 => new CdsQuote(schedule, spread),
                1 => new CdsQuote(schedule, 0.01) { QuotedSpread = spread },
                _ => new CdsQuote(schedule, 0.05, (spread - 0.05) * annuity / discount.DiscountFactor(schedule.SettlementTime)),
            };
        }

        return odds == 0
            ? new CurveInputs(discount, recovery, [], curve, policy)
            : new CurveInputs(discount, recovery, [.. schedules.Zip(kinds, Quote)], null, policy);
    }

    private static (HazardCurve Curve, PricingException Failure) Build(Func<CurveInputs> inputs)
    {
        try
        {
            return (inputs().BuildCurve(), null);
        }
        catch (PricingException error)
        {
            return (null, error);
        }
    }

    private static (double Protection, double Annuity) Legs(CdsSchedule schedule, CurveInputs inputs, HazardCurve curve) => (
        (1 - inputs.Recovery.Mean) * LegPricer.PresentValue(schedule.ProtectionLeg, inputs.Discount, curve),
        LegPricer.PresentValue(schedule.RiskyAnnuity, inputs.Discount, curve));
}
