using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Pricing.Tests;

public sealed class MarketMoveTests
{
    private static readonly CdsSchedule OneYear = new TextbookCdsSchedule(0, 1, PremiumFrequency.Continuous);
    private static readonly CdsSchedule FiveYears = new TextbookCdsSchedule(0, 5, PremiumFrequency.Continuous);

    [Fact]
    public void A_par_spread_or_a_quoted_spread_takes_the_factor_before_the_shift()
    {
        var inputs = Quoted(new CdsQuote(OneYear, 0.01), new CdsQuote(FiveYears, 0.05) { QuotedSpread = 0.02 });

        var moved = new MarketMove { Spreads = new SpreadMove(1.5, 0.001) }.Apply(inputs).Quotes;

        Near.Absolute(0.016, moved[0].Spread, 1e-17);
        Near.Absolute(0.031, moved[1].QuotedSpread!.Value, 1e-17);
        Assert.Equal(0.05, moved[1].Spread);
    }

    [Fact]
    public void Point_moves_replace_the_move_of_every_spread()
    {
        var inputs = Quoted(new CdsQuote(OneYear, 0.01, Upfront: 0.002), new CdsQuote(FiveYears, 0.02));
        var move = new MarketMove { Spreads = new SpreadMove(9, 0), PointMoves = new[] { SpreadMove.None, new SpreadMove(2, 0) } };

        Assert.Equal([inputs.Quotes[0], new CdsQuote(FiveYears, 0.04)], move.Apply(inputs).Quotes);
    }

    [Fact]
    public void An_upfront_moves_as_its_quoted_spread_at_todays_rates_and_recovery()
    {
        // A flat hazard rate of 5% has a par spread of 3%, and with the rate of 3% an annuity of (1 − e^−0.4)/0.08.
        var upfront = (0.03 - 0.01) * (1 - Math.Exp(-0.4)) / 0.08;
        var move = new MarketMove { Spreads = new SpreadMove(2, 0), RateShift = 0.01, RecoveryShift = -0.15 };

        var moved = move.Apply(Quoted(new CdsQuote(FiveYears, 0.01, upfront)));

        // At today's recovery and rate, twice that spread is a hazard rate of 10%.
        Near.Absolute((0.06 - 0.01) * (1 - Math.Exp(-0.65)) / 0.13, moved.Quotes[0].Upfront!.Value, 1e-13);
        Assert.Null(moved.Quotes[0].QuotedSpread);
        Near.Absolute(0.25, moved.Recovery.Mean, 1e-16);
        Near.Absolute(Math.Exp(-0.2), moved.Discount.DiscountFactor(5), 1e-15);
    }

    [Theory]
    [InlineData(0.006, NegativeHazard.Fail, 0.05)]
    [InlineData(-0.03, NegativeHazard.Allow, -0.01)]
    [InlineData(-0.03, NegativeHazard.Zero, 0)]
    public void A_given_hazard_rate_moves_as_the_spread_that_it_stands_for(double shift, NegativeHazard policy, double expected)
    {
        var move = new MarketMove { Spreads = new SpreadMove(2, shift) };

        Near.Absolute(expected, move.Apply(Given(policy)).Hazard!.Hazard.InitialValue, 1e-16);
    }

    [Fact]
    public void A_given_hazard_rate_may_not_turn_negative_by_default()
    {
        var move = new MarketMove { Spreads = new SpreadMove(1, -0.03) };

        Assert.Equal("negativeHazard", Assert.Throws<PricingException>(() => move.Apply(Given(NegativeHazard.Fail))).Code);
    }

    private static CurveInputs Quoted(params CdsQuote[] quotes) => new(DiscountCurve.Flat(0.03), 0.4, quotes, null, NegativeHazard.Fail);

    private static CurveInputs Given(NegativeHazard policy) => new(DiscountCurve.Flat(0.03), 0.4, [], new HazardCurve(0.02), policy);
}
