using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Indices;
using CreditCluster.Pricing.Market;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static CreditCluster.Pricing.Tests.Tranches;

namespace CreditCluster.Pricing.Tests;

/// <summary>Index tranches against published values, an independent pricer's, and their definition.</summary>
public sealed class IndexTrancheTests
{
    /// <summary>iTraxx Europe in January 2007, from Hull's Options, Futures, and Other Derivatives.</summary>
    private static readonly TrancheQuote[] HullQuotes =
    [
        new(FiveYears, 0, 0.03, 0.05, Upfront: 0.1034),
        new(FiveYears, 0.03, 0.06, 41.59e-4),
        new(FiveYears, 0.06, 0.09, 11.95e-4),
        new(FiveYears, 0.09, 0.12, 5.6e-4),
        new(FiveYears, 0.12, 0.22, 2e-4),
    ];

    private static readonly IndexMarket HullMarket = EqualNames(125, rate: 0.03, couponBp: 23, spreadBp: 23);

    private static BaseCorrelations HullSkew => BaseCorrelationBootstrap.Fit(HullQuotes, HullMarket, default);

    [Fact]
    public void Hulls_quotes_give_his_base_correlations()
    {
        // Hull prints 0.177, 0.284, 0.365, 0.432 and 0.605. The further digits are an independent pricer's.
        double[] expected = [0.1767410261283, 0.2842213053804, 0.3651777693795, 0.4321301013637, 0.6069118893193];
        var skew = HullSkew;

        Assert.All(expected.Zip(skew.Points), pair => Assert.Equal(pair.First, pair.Second.Correlation, 2e-5));
        Assert.Equal(10.34, new IndexTranche(FiveYears, 0, 0.03, 0.05).On(HullMarket, skew).Read("upfrontPercent"), 1e-8);
        Assert.Equal(2, new IndexTranche(FiveYears, 0.12, 0.22, 0.05).On(HullMarket, skew).Read("parSpreadBp"), 1e-7);
        Assert.Equal(-0.03686685638439, new IndexTranche(FiveYears, 0.04, 0.08, 0.01).On(HullMarket, skew).Read("pv"), 1e-6);
    }

    [Fact]
    public void A_thin_tranche_on_a_steep_skew_has_a_negative_spread_and_a_warning()
    {
        var valuation = new IndexTranche(FiveYears, 0.21, 0.22, 0.01).On(HullMarket, HullSkew);

        Assert.Equal(-1.233606383938, valuation.Read("parSpreadBp"), 2e-3);
        Assert.Equal("arbitrage", Assert.Single(valuation.Warnings).Code);
    }

    [Theory]
    [InlineData(0, 0.03, 0.4, 46.08024584823, 1843209.833929)]
    [InlineData(0.03, 0.07, 1, 14.00847128739, 1400847.128739)]
    [InlineData(0.07, 0.15, 1, 1.06535072992, 106535.072992)]
    [InlineData(0.15, 1, 0.9929411764706, -3.401877895267, -337786.4639536)]
    public void Past_losses_write_down_from_the_bottom_and_recoveries_from_the_top(
        double attachment, double detachment, double factor, double percent, double upfront)
    {
        var schedule = Dated.Terms("2024-03-14", "2028-12-20");
        var market = EqualNames(125, 0.04, 100, 60, schedule, [.. Enumerable.Repeat(new IndexDefault(-0.44, 0.25), 3)]);
        var skew = new BaseCorrelations([(0.03, 0.45), (0.07, 0.55), (0.15, 0.68)]);

        var valuation = new IndexTranche(schedule, attachment, detachment, 0.01, Notional: -1e7).On(market, skew);

        Assert.Equal(factor, valuation.Read("factor"), 1e-12);
        Assert.Equal(percent, valuation.Read("upfrontPercent"), 2e-4);
        Assert.Equal(-upfront, valuation.Read("upfront"), 20.0);
    }

    [Fact]
    public void A_mezzanine_has_an_independent_pricers_risk_by_name()
    {
        int[] spreads = [30, 34, 38, 42, 47, 53, 59, 66, 74, 83, 93, 104, 117, 131, 147, 164, 184, 206, 231, 258, 289, 324, 363, 407, 455];
        var discount = DiscountCurve.Flat(0.04);
        CreditMarket[] Names(double bump) =>
            [.. spreads.Select(bp => new CreditMarket(discount, HazardBootstrap.Fit([Issuers.Quote(5, bp + bump)], discount, 0.4), 0.4))];
        var (market, skew) = (Of(Names(0)), new BaseCorrelations([(0.05, 0.3), (0.15, 0.45)]));
        var tranche = new IndexTranche(FiveYears, 0.05, 0.15, 0.01, 1e7);

        var (cs01, jumps) = IndexTranchePricer.IssuerRisk(tranche, market, skew, Names(1), wantsJumps: false, default);

        Assert.Equal(1681000.444565, IndexTranchePricer.Pv(tranche, market, skew, default), 5.0);
        Assert.Equal(433.0662750765, cs01[0], 0.01);
        Assert.Equal(627.6379331158, cs01[12], 0.01);
        Assert.Equal(585.2436001774, cs01[24], 0.01);
        Assert.Empty(jumps);
    }

    [Fact]
    public void A_quote_that_no_correlation_reaches_is_named()
    {
        TrancheQuote[] quotes = [new(FiveYears, 0, 0.03, 0.05, 0.25), new(FiveYears, 0.03, 0.07, 0.25)];

        var error = Assert.Throws<PricingException>(() => BaseCorrelationBootstrap.Fit(quotes, EqualNames(125, 0.03, 100, 50), default));

        Assert.Equal("noBaseCorrelation", error.Code);
        Assert.Equal(
            "the quote of 2500 bp for the tranche from 3% to 7% is too high: no base correlation from 0 to 1 reaches it", error.Message);
    }

    [Fact]
    public void A_tranche_that_is_wiped_out_is_worth_nothing_and_its_quote_gives_no_point()
    {
        var market = EqualNames(100, 0.03, 100, 80, defaults: [.. Enumerable.Repeat(new IndexDefault(-1, 0.4), 5)]);
        TrancheQuote[] quotes = [new(FiveYears, 0, 0.03, 0.05, 1), new(FiveYears, 0.03, 0.07, 0.05, 0.2), new(FiveYears, 0.07, 1, 0.01)];

        var skew = BaseCorrelationBootstrap.Fit(quotes, market, default);
        var valuation = new IndexTranche(FiveYears, 0, 0.03, 0.05).On(market, skew);

        Assert.Equal(0.07, Assert.Single(skew.Points).Detachment);
        Assert.Equal((0, 0), (valuation.Read("pv"), valuation.Read("factor")));
        Assert.Equal("writtenDown", Assert.Single(valuation.Warnings).Code);
        Assert.Throws<PricingException>(() => BaseCorrelationBootstrap.Fit(quotes[..1], market, default));
    }

    [Fact]
    public void Base_correlations_are_linear_inside_flat_outside_and_stay_from_0_to_1()
    {
        var skew = new BaseCorrelations([(0.1, 0.2), (0.3, 0.995)]);

        Assert.Equal((0.2, 0.995), (skew.At(0), skew.At(1)));
        Assert.Equal(0.39875, skew.At(0.15), 1e-15);
        Assert.Equal((0, 1), (skew.ShiftedBy(-0.3).At(0), skew.ShiftedBy(0.01).At(1)));
    }

    [Theory]
    [InlineData(125, 0.02, 0.03, 0.07)]
    [InlineData(125, 0.3, 0.1, 0.15)]
    [InlineData(125, 0.5, 0.65, 0.8)]
    [InlineData(10_000, 0.05, 0.03, 0.07)]
    public void Without_correlation_the_number_of_defaults_is_binomial(int size, double hazard, double attachment, double detachment)
    {
        double Expected(double time, Func<double, double> ofShare) =>
            Enumerable.Range(0, size + 1).Sum(k => Binomial.PMF(1 - Math.Exp(-hazard * time), size, k) * ofShare((double)k / size));
        double Clamp(double point) => Math.Clamp(point, attachment, detachment);

        // Without interest, the protection is the final loss, and the annuity is the integral of the outstanding notional.
        var loss = Expected(5, share => Clamp(0.6 * share) - attachment);
        var annuity = Enumerable.Range(0, 20).Sum(quarter => Integrate.GaussLegendre(
            time => Expected(time, share => Clamp(1 - 0.4 * share) - Clamp(0.6 * share)), quarter / 4.0, (quarter + 1) / 4.0, 10));
        var market = new IndexMarket(new IndexInputs(DiscountCurve.Flat(0), 0.01, 0.4, []) { Size = size }, new HazardCurve(hazard));

        var valuation = new IndexTranche(FiveYears, attachment, detachment, 0.05).On(market, Flat(0));

        Assert.Equal((loss - 0.05 * annuity) / (detachment - attachment), valuation.Read("pv"), 1e-6);
        Assert.Empty(valuation.Warnings);
    }

    [Theory]
    [InlineData(0.05, 0.25)]
    [InlineData(0.6, 0.25)]
    [InlineData(0.97, 0.25)]
    [InlineData(0.6, 0.271828)]
    public void The_expected_loss_is_that_over_every_set_of_defaults(double correlation, double recovery)
    {
        (double Hazard, double Recovery)[] names = [(0.004, 0.4), (0.02, recovery), (0.05, 0.4), (0.11, 0.7), (0.4, 0), (0.03, 0.4)];
        var thresholds = Array.ConvertAll(names, name => Normal.InvCDF(0, 1, 1 - Math.Exp(-5 * name.Hazard)));
        double LossGiven(double factor, int first, double lost)
        {
            if (first == names.Length)
                return Math.Clamp((lost - 0.15) / 0.2, 0, 1);

            var p = Normal.CDF(Math.Sqrt(correlation) * factor, Math.Sqrt(1 - correlation), thresholds[first]);
            var more = (1 - names[first].Recovery) / names.Length;
            return p * LossGiven(factor, first + 1, lost + more) + (1 - p) * LossGiven(factor, first + 1, lost);
        }

        var expected = Enumerable.Range(-400, 801).Sum(step => 0.02 * Normal.PDF(0, 1, 0.02 * step) * LossGiven(0.02 * step, 0, 0));
        var market = Of([.. names.Select(name => new CreditMarket(DiscountCurve.Flat(0), new HazardCurve(name.Hazard), name.Recovery))]);

        Assert.Equal(expected, new IndexTranche(FiveYears, 0.15, 0.35, Coupon: 0).On(market, Flat(correlation)).Read("pv"), 1e-8);
    }

    [Fact]
    public void At_a_correlation_of_1_names_default_in_the_order_of_their_hazard_rates()
    {
        // Each default loses 0.15, so the tranche is lost with the second riskiest name.
        double[] hazards = [0.01, 0.08, 0.03, 0.02];
        var market = Of([.. hazards.Select(hazard => new CreditMarket(DiscountCurve.Flat(0), new HazardCurve(hazard), 0.4))]);

        Assert.Equal(1 - Math.Exp(-0.15), new IndexTranche(FiveYears, 0.15, 0.3, Coupon: 0).On(market, Flat(1)).Read("pv"), 1e-9);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.999)]
    [InlineData(1)]
    public void Equal_constituents_are_worth_the_same_as_equal_names(double correlation)
    {
        var equal = EqualNames(200, 0.03, 100, 150);
        var tranche = new IndexTranche(FiveYears, 0.03, 0.7, 0.01);

        var constituents = Of([.. Enumerable.Repeat(equal.Names[0], 200)]);

        Assert.Equal(tranche.On(equal, Flat(correlation)).Read("pv"), tranche.On(constituents, Flat(correlation)).Read("pv"), 1e-10);
    }
}
