using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.Optimisation;
using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.Jcir;
using CreditCluster.Pricing.Models.SquareRoot;
using CsCheck;
using static CreditCluster.Pricing.Tests.Draw;
using static CreditCluster.Pricing.Tests.Issuers;

namespace CreditCluster.Pricing.Tests;

public sealed class SharedSmileTests
{
    private static readonly LaneWidth[] Widths = [LaneWidth.Bits128, LaneWidth.Bits256, LaneWidth.Bits512];

    [Fact]
    public void Strikes_that_share_a_contour_have_the_volatilities_that_the_pricer_gives_each_alone() =>
        Gen.Select(Jcir, Between(0.05, 4), Between(1, 8)).ForAll(60, drawn =>
        {
            var (model, expiry, length) = drawn;
            var issuer = (model with { Shift = Shift.Curve }).On(LehmanCurve);
            var swap = new TextbookCdsSchedule(expiry, expiry + length);
            OptionQuote[] quotes = [.. new[] { 0.3, 0.85, 1, 1.3, 4 }.Select(each => new OptionQuote(swap, Strike.Moneyness(each), 0.3))];

            var shared = new SwapSmile(quotes, Discount, [.. LehmanCurve.Hazard.Knots]).ImpliedVols(issuer.Market, issuer.Dynamics);

            foreach (var (quote, volatility) in quotes.Zip(shared))
                Near.Absolute(Smile.ImpliedVol(new CdsOption(swap, quote.Strike), issuer.Market, issuer.Dynamics), volatility, 1e-6);
        });

    [Fact]
    public void Transforms_in_lanes_are_those_taken_one_by_one_with_the_same_bits_at_every_width() =>
        Gen.Select(Gen.OneOf(Jcir, Gen.Const(Stepped)), Between(0.01, 4)).ForAll(40, drawn =>
        {
            var (process, from) = (drawn.Item1.Process(), drawn.Item2);
            double[] times = [.. Enumerable.Range(0, 11).Select(i => from + 1e-4 * Math.Pow(i, 5))];

            var byWidth = Array.ConvertAll(Widths, width => new SquareRootTransforms(process, from, times).Run(width));

            Assert.All(byWidth, each => Assert.Equal([.. byWidth[0].A, .. byWidth[0].B], each.A.Concat(each.B)));
            foreach (var (i, time) in times.Index())
            {
                Near.Absolute(process.Transform(from, time).A, byWidth[0].A[i], 1e-12);
                Near.Absolute(process.Transform(from, time).B, byWidth[0].B[i], 1e-12);
            }
        });

    [Fact]
    public void A_contour_has_the_same_bits_at_every_width()
    {
        var distribution = new SquareRootDistribution(Stepped.Process(), time: 2.5);
        RootedPayoff[] payoffs = [new(Root: 0.02, Terms: [1, -1], Rates: [0, 2]), new(Root: 0.05, Terms: [1, -1], Rates: [0, 2])];

        var integrals = Widths.Select(width =>
        {
            var contour = new TailContour(distribution, payoffs, apex: 80, scale: 100);
            contour.Run(width);
            return (contour.Integral(0), contour.Integral(1));
        });

        Assert.NotEqual(0, Assert.Single(integrals.Distinct()).Item2.Value);
    }

    [Fact]
    public void A_start_that_is_given_up_ends_the_same_whichever_starts_ran_before()
    {
        var inputs = new CurveInputs(
            DiscountCurve.Flat(0.03),
            0.4,
            [.. new[] { 1, 3, 5 }.Select(years => new CdsQuote(new TextbookCdsSchedule(0, years), 0.01 + 0.001 * years))],
            Hazard: null,
            NegativeHazard.Fail);
        OptionQuote tooVolatileForFeller = new(new TextbookCdsSchedule(1, 5), Strike.Moneyness(1), ImpliedVol: 0.7);
        var quotes = new IssuerQuotes(inputs, inputs.BuildCurve(), [tooVolatileForFeller]);
        var guess = new JcirModel(0.01, 0.3, 0.02, 0.08, Shift: Shift.PiecewiseConstant);
        Calibrator Fresh() => guess.Calibrate(quotes, new CalibrationSettings { Fixed = ["jumpRate"] });

        var shared = Fresh();
        var inTurn = Enumerable.Range(0, 4).Select(start => shared.Run(start)).ToList();

        Assert.Equal(Convergence.Converged, inTurn[0].Convergence);
        Assert.Contains(inTurn, result => result.Convergence == Convergence.Unfinished);
        Assert.All(inTurn, result => Assert.Equal(result.Point, Fresh().Run(result.Start).Point));
    }
}
