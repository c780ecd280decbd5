using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Market;
using static CreditCluster.Pricing.Tests.IndexOptions;

namespace CreditCluster.Pricing.Tests;

public sealed class IndexVolatilityTests
{
    private static readonly IndexInputs Inputs = OnFlatHazard(0.01).Inputs;

    private static readonly IndexVolatility Surface = IndexVolatility.Of(
        [Quote(1, 5, 120, 0.7), Quote(0.5, 10, 80, 0.2), Quote(0.25, 5, 100, 0.6), Quote(0.25, 5, 60, 0.4), Quote(1, 5, 60, 0.4),
            Quote(1, 10, 80, 0.3)]);

    [Theory]
    [InlineData(0.25, 60, 0.4)]
    [InlineData(0.25, 70, 0.45)]
    [InlineData(0.25, 10, 0.4)]
    [InlineData(0.25, 900, 0.6)]
    [InlineData(0, 70, 0.45)]
    [InlineData(3, 90, 0.55)]
    public void A_volatility_is_linear_in_strike_and_flat_outside(double expiry, double strikeBp, double expected) =>
        Near.Relative(expected, VolatilityOf(Surface, Swap(expiry, 5), StrikeAt(strikeBp)), 1e-14);

    [Fact]
    public void Total_variance_is_linear_between_the_expiries_of_a_quoted_maturity()
    {
        var expected = Math.Sqrt((0.5 * 0.5 * 0.25 * 2 / 3 + 0.5 * 0.5 * 1 / 3) / 0.5);

        Near.Relative(expected, VolatilityOf(Surface, Swap(0.5, 5), StrikeAt(80)), 1e-14);
        var shifted = Surface.ShiftedBy(0.1);
        Near.Relative(0.1 + Math.Sqrt((0.04 * 0.5 + 0.09) / 2 / 0.75), VolatilityOf(shifted, Swap(0.75, 10), StrikeAt(80)), 1e-14);
    }

    [Theory]
    [InlineData(1, 7, 0.5)]
    [InlineData(1, 7.5, 0.5)]
    [InlineData(1, 8, 0.3)]
    [InlineData(2, 8, 0.3)]
    [InlineData(0.5, 6, 0.2)]
    public void A_maturity_without_quotes_takes_the_nearest_at_each_expiry(double expiry, double maturity, double expected) =>
        Near.Relative(expected, VolatilityOf(Surface, Swap(expiry, maturity), StrikeAt(80)), 1e-14);

    [Fact]
    public void A_strike_of_the_other_kind_is_converted_at_the_same_upfront()
    {
        const double Decay = 0.03 + 0.009 / 0.6;
        var priceAt90Bp = 100 * (1 - (0.009 - 0.01) * (1 - Math.Exp(-4 * Decay)) / Decay);
        var byPrice = IndexVolatility.Of([new(Swap(1, 5), IndexStrike.Price(100), 0.5), new(Swap(1, 5), IndexStrike.Price(101), 0.4)]);

        Near.Relative(0.55, VolatilityOf(Surface, Swap(1, 5), IndexStrike.Price(priceAt90Bp)), 1e-11);
        Near.Relative(0.5 - 0.1 * (priceAt90Bp - 100), VolatilityOf(byPrice, Swap(1, 5), StrikeAt(90)), 1e-11);
        Assert.Equal(0.4, VolatilityOf(Surface, Swap(1, 5), IndexStrike.Price(120)));
        Assert.Equal(0.7, VolatilityOf(Surface, Swap(1, 5), IndexStrike.Price(10)));
    }

    private static double VolatilityOf(IndexVolatility surface, CdsSchedule swap, IndexStrike strike) =>
        surface.At(swap, strike, new UpfrontCurve(Inputs, swap));

    private static TextbookCdsSchedule Swap(double expiry, double maturity) => new(expiry, maturity, PremiumFrequency.Continuous);

    private static IndexOptionQuote Quote(double expiry, double maturity, double strikeBp, double volatility) =>
        new(Swap(expiry, maturity), StrikeAt(strikeBp), volatility);
}
