using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Market;
using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;
using static CreditCluster.Pricing.Tests.IndexOptions;

namespace CreditCluster.Pricing.Tests;

public sealed class IndexOptionTests
{
    private static readonly Gen<CdsSchedule> Swaps = Gen.Select(Gen.Int[1, 1100], Gen.Int[1, 3700], Gen.Int[0, 2], (expiry, length, kind) =>
        kind == 0
            ? new TextbookCdsSchedule(expiry / 365.0, (expiry + length) / 365.0)
            : (CdsSchedule)new IsdaCdsSchedule(Dated.Day(Today), expiry / 365.0, Dated.Day(Today).AddDays(expiry + length)));

    /// <summary>From 6 bp to distress.</summary>
    private static readonly Gen<IndexMarket> Markets =
        Gen.Select(Draw.Between(1e-3, 1), Gen.Double[-0.01, 0.1], Gen.OneOfConst(0.01, 0.05), OnFlatHazard);

    [Fact]
    public void The_upfront_at_a_spread_is_that_of_the_flat_hazard_rate_with_that_par_spread() =>
        Gen.Select(Markets, Swaps, Draw.Between(1e-5, 1e4)).ForAll(1000, drawn =>
        {
            var (market, swap, hazard) = drawn;
            var flat = new CreditMarket(market.Discount, new HazardCurve(new PiecewiseConstant([(swap.Start, 0), (99, hazard)])), 0.4);
            var (spread, annuity) = LegPricer.ParSpreadAndAnnuity(swap, flat);
            var upfront = (spread - market.Inputs.Coupon) * annuity / market.Discount.DiscountFactor(swap.SettlementTime);

            Near.Absolute(upfront, new IndexForward(market, swap).Upfront(spread), 1e-11);
        });

    [Fact]
    public void A_payer_less_a_receiver_is_the_forward() =>
        Gen.Select(Markets, Swaps, Draw.Between(1e-4, 5), Draw.Between(1, 3e4), Gen.Bool).ForAll(1000, drawn =>
        {
            var (market, swap, volatility, strikeBp, isPriceVolatility) = drawn;
            var pricer = Pricer(market, volatility, isPriceVolatility);
            var payer = new IndexOption(swap, StrikeAt(strikeBp));
            var forward = new IndexForward(market, swap);
            var difference = pricer.Pv(payer) - pricer.Pv(payer with { Right = OptionRight.Receiver });

            // A standard swap's upfront has a small kink at the spread of an immediate default, which only a wide distribution reaches.
            var tolerance = swap is IsdaCdsSchedule && volatility * Math.Sqrt(swap.Start) > 1 ? 1e-7 : 1e-11;
            Near.Absolute(forward.Discount * (forward.Value - forward.Upfront(strikeBp / 1e4)), difference, tolerance);
        });

    [Fact]
    public void A_value_gives_back_its_volatility() =>
        Gen.Select(Markets, Swaps, Draw.Between(0.02, 2), Gen.Double[-3, 3], Gen.Enum<OptionRight>()).ForAll(300, drawn =>
        {
            var (market, swap, volatility, deviationsAway, right) = drawn;
            var forward = new IndexForward(market, swap);
            var moneyness = Math.Exp(deviationsAway * Math.Min(volatility * Math.Sqrt(swap.Start), 0.3));
            var strike = forward.Upfront(forward.Upfronts.SpreadAt(forward.Value) * moneyness);
            var value = Pedersen.Value(forward, strike, right, volatility);

            Near.Relative(volatility, Pedersen.ImpliedVolatility(forward, strike, right, value).Value.Value, 1e-6);
        });

    /// <summary>With a continuous premium and flat rates the upfront has a closed form, which Simpson's rule integrates.</summary>
    [Theory]
    [InlineData(0.01, 0.4, 0.05)]
    [InlineData(0.01, 4, 0.01)]
    [InlineData(0.8, 1, 0.6)]
    [InlineData(0.02, 25, 0.02)]
    public void High_volatilities_distress_and_far_strikes_agree_with_a_fine_quadrature(double hazard, double volatility, double strike)
    {
        static double Upfront(double spread) => (spread - 0.01) * (1 - Math.Exp(-4 * (0.03 + spread / 0.6))) / (0.03 + spread / 0.6);
        double Expected(double logMedian, double less, double from) => SimpsonRule.IntegrateComposite(
            z => Normal.PDF(0, 1, z) * (Upfront(Math.Exp(logMedian + volatility * z)) - less), from, 12, 20_000);

        var forwardValue = 0.6 * (1 - Math.Exp(-hazard)) + Math.Exp(-hazard) * Upfront(0.6 * hazard);
        var logMedian = Brent.FindRoot(trial => Expected(trial, forwardValue, from: -12), -100, 5, 1e-15, 200);
        var payer = Math.Exp(-0.03) * Expected(logMedian, Upfront(strike), from: (Math.Log(strike) - logMedian) / volatility);
        var option = new IndexOption(new TextbookCdsSchedule(1, 5, PremiumFrequency.Continuous), IndexStrike.Spread(strike));

        Near.Relative(payer, Pricer(OnFlatHazard(hazard), volatility).Pv(option), 1e-8);
    }

    [Theory]
    [InlineData(30, OptionRight.Receiver)]
    [InlineData(600, OptionRight.Payer)]
    public void A_value_far_out_of_the_money_gives_back_its_volatility(double strikeBp, OptionRight right)
    {
        var forward = new IndexForward(Standard(), July);
        var strike = forward.Upfront(strikeBp / 1e4);
        var value = Pedersen.Value(forward, strike, right, 0.15);

        Assert.InRange(value, 1e-200, 1e-20);
        Near.Relative(0.15, Pedersen.ImpliedVolatility(forward, strike, right, value).Value.Value, 1e-10);
    }

    [Fact]
    public void The_error_of_a_volatility_is_that_of_the_value_over_vega()
    {
        var forward = new IndexForward(Standard(), July);
        double ValueAt(double volatility) => Pedersen.Value(forward, 0, OptionRight.Payer, volatility);

        var vega = (ValueAt(0.5 + 1e-5) - ValueAt(0.5 - 1e-5)) / 2e-5;
        var implied = Pedersen.ImpliedVolatility(forward, 0, OptionRight.Payer, Estimate.WithError(ValueAt(0.5), 1e-5));

        Near.Relative(1e-5 / vega, implied.Value.StdError.Value, 1e-7);
    }

    [Fact]
    public void The_implied_volatility_of_an_option_on_the_price_gives_its_value_in_Pedersens_model()
    {
        var option = new IndexOption(July, StrikeAt(58), Notional: -1e7);
        var valuation = Pricer(Standard(), 0.02, isPrice: true).Value(option);

        Near.Relative(valuation.Pv.Value, Pricer(Standard(), valuation.MeasureOf(Measure.ImpliedVol)).Pv(option), 1e-10);
    }

    [Theory]
    [InlineData(0, 0.02, 0.5, 99, false)]
    [InlineData(0, 0.02, 0.5, 99, true)]
    [InlineData(1, 0.02, 0, 99, false)]
    [InlineData(1, 0.02, 0, 95, true)]
    [InlineData(1, 0, 0.5, 99, false)]
    [InlineData(1, 0.02, 0.5, 110, false)]
    [InlineData(1, 0.02, 0.5, 30, false)]
    public void Without_time_volatility_risk_or_a_strike_in_reach_an_option_is_worth_its_exercise(
        double expiry, double hazard, double volatility, double strikePrice, bool isPriceVolatility)
    {
        var annuity = (1 - Math.Exp(-4 * (0.03 + hazard))) / (0.03 + hazard);
        var survival = Math.Exp(-hazard * expiry);
        var exercise = 0.6 * (1 - survival) + survival * (0.6 * hazard - 0.01) * annuity - (1 - strikePrice / 100);
        var swap = new TextbookCdsSchedule(expiry, expiry + 4, PremiumFrequency.Continuous);
        foreach (var right in Enum.GetValues<OptionRight>())
        {
            var option = new IndexOption(swap, IndexStrike.Price(strikePrice), right);
            var valuation = Pricer(OnFlatHazard(hazard), volatility, isPriceVolatility).Value(option);

            Near.Absolute(Math.Exp(-0.03 * expiry) * Math.Max((int)right * exercise, 0), valuation.Pv.Value, 1e-13);
            Assert.Equal("noImpliedVol", Assert.Single(valuation.Warnings).Code);
        }
    }

    [Fact]
    public void Once_every_name_has_defaulted_a_payer_gets_the_losses_since_its_trade_less_the_strike()
    {
        var inputs = OnFlatHazard(0).Inputs with { Size = 2, Defaults = [new(-0.5, 0.1), new(-0.1, 0.3)] };
        var pricer = Pricer(IndexBootstrap.Fit(inputs, constituents: []), 0.5);
        var payer = new IndexOption(new TextbookCdsSchedule(1, 5), IndexStrike.Price(98), Notional: 10) { TradeTime = -0.2 };

        Near.Relative(5 * Math.Exp(-0.03) * (0.7 - 0.02), pricer.Value(payer).Pv.Value, 1e-14);
        Assert.Equal(0, pricer.Pv(payer with { Right = OptionRight.Receiver }));
        Assert.Equal(0, pricer.Pv(payer with { TradeTime = 0 }));
    }

    [Fact]
    public void A_forward_loss_above_the_indexs_loss_given_default_is_refused()
    {
        var inputs = OnFlatHazard(0).Inputs;
        var market = IndexBootstrap.Fit(inputs, [new CreditMarket(inputs.Discount, new HazardCurve(2), 0.1)]);

        Assert.Equal("noQuotedSpread", Assert.Throws<PricingException>(() => Pricer(market, 0.5).Pv(new(July, StrikeAt(500)))).Code);
    }

    [Fact]
    public void A_volatility_beyond_the_limit_is_refused() => Assert.Equal(
        "volatilityTooHigh", Assert.Throws<PricingException>(() => Pricer(Standard(), 1e9).Pv(new(July, StrikeAt(80)))).Code);

    [Fact]
    public void A_value_does_not_depend_on_what_was_valued_before()
    {
        var holidays = new HolidayCalendar([Dated.Day("2024-07-18")]);
        CdsSchedule[] swaps =
        [
            July,
            new IsdaCdsSchedule(Dated.Day(Today), July.Start, Dated.Day("2028-12-20")) { Holidays = holidays },
            new TextbookCdsSchedule(July.Start, July.Maturity),
            new TextbookCdsSchedule(July.Start, July.Maturity, PremiumFrequency.Continuous),
        ];
        var used = Pricer(Standard(), 0.8);
        foreach (var option in swaps.SelectMany(swap => new IndexOption[] { new(swap, StrikeAt(9000)), new(swap, StrikeAt(70)) }))
            Assert.Equal(Pricer(Standard(), 0.8).Pv(option), used.Pv(option));
    }
}
