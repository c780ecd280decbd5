using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Indices;
using CreditCluster.Pricing.Market;
using static CreditCluster.Pricing.Tests.IndexOptions;

namespace CreditCluster.Pricing.Tests;

/// <summary>Expected values come from an independent pricer, except for Markit's.</summary>
public sealed class IndexOptionValueTests
{
    private const double Tolerance = 1e-11;

    [Theory]
    [InlineData(58, false, 0.009994682566732, 0.0006691895483513)]
    [InlineData(79, false, 0.004473395680461, 0.003706741101902)]
    [InlineData(130, false, 0.0003810008473961, 0.01986836439318)]
    [InlineData(100.4, true, 0.002731161206005, 0.006454241870801)]
    public void Pedersens_model_values_options_on_a_textbook_swap(double strike, bool isPrice, double payer, double receiver)
    {
        var market = Quoted(0.01, 0.03, (new TextbookCdsSchedule(0, 3), 0.0045), (new TextbookCdsSchedule(0, 5), 0.0072));
        var option = new IndexOption(new TextbookCdsSchedule(0.5, 5), StrikeAt(strike, isPrice));

        AssertValues(payer, receiver, Pricer(market, 0.45), option, Tolerance);
        Near.Absolute(100.7779347823, Pricer(market, 0.45).Value(option).MeasureOf("forwardPrice"), 1e-9);
    }

    [Theory]
    [InlineData(58, false, 0.008718711227329, 0.0004617136835389)]
    [InlineData(79, false, 0.003175726952557, 0.003510158998544)]
    [InlineData(130, false, 0.0001063755485446, 0.0207730853227)]
    [InlineData(100.5, true, 0.001915677983336, 0.005765811756427)]
    public void Pedersens_model_values_options_on_a_standard_swap(double strike, bool isPrice, double payer, double receiver)
    {
        var option = new IndexOption(July, StrikeAt(strike, isPrice));

        AssertValues(payer, receiver, Pricer(Standard(), 0.45), option, Tolerance);
        Near.Absolute(100.8891492754, Pricer(Standard(), 0.45).Value(option).MeasureOf("forwardPrice"), 1e-9);
        Assert.Equal(0.45, Pricer(Standard(), 0.45).Value(option).MeasureOf(Measure.ImpliedVol));
    }

    [Theory]
    [InlineData(58, false, 0.01855236516197, 0.01029536761818)]
    [InlineData(79, false, 0.01381250966688, 0.01414694171287)]
    [InlineData(130, false, 0.005889142616314, 0.02655585239047)]
    [InlineData(100.5, true, 0.01211383082393, 0.01596396459702)]
    public void Blacks_formula_values_options_on_the_price(double strike, bool isPrice, double payer, double receiver) =>
        AssertValues(payer, receiver, Pricer(Standard(), 0.06, isPrice: true), new IndexOption(July, StrikeAt(strike, isPrice)), Tolerance);

    [Theory]
    [InlineData(58, false, 0.01569097257494, 8.285449351932e-06)]
    [InlineData(79, false, 0.007789492806672, 0.0006123209749643)]
    [InlineData(130, false, 0.0004042054519937, 0.01335598857117)]
    [InlineData(100.5, true, 0.00526661801351, 0.001569990891634)]
    public void Only_a_default_since_the_trade_is_settled_on_exercise(double strike, bool isPrice, double payer, double receiver)
    {
        var market = Standard(size: 100, new IndexDefault(TimeOf("2023-11-02"), 0.1), new IndexDefault(TimeOf("2024-02-20"), 0.25));
        var option = new IndexOption(July, StrikeAt(strike, isPrice)) { TradeTime = TimeOf("2024-01-15") };

        AssertValues(payer, receiver, Pricer(market, 0.45), option, Tolerance);
    }

    /// <summary>Markit's volatilities and premiums for CDX IG 36 on 22 April 2021, as quoted in the tests of ORE.</summary>
    [Fact]
    public void Markits_volatilities_give_its_premiums_to_a_quarter_of_a_basis_point()
    {
        const string TradeDate = "2021-04-22";
        (string Date, double Factor)[] factors =
        [
            ("2021-05-26", 0.9998038278932551), ("2021-06-28", 0.9996099995854862), ("2021-07-26", 0.9994369106751599),
            ("2021-10-26", 0.998871272481413), ("2022-01-26", 0.998316351402697), ("2022-04-26", 0.9977539024497614),
            ("2023-04-26", 0.9949322309862587), ("2024-04-26", 0.9866206480989085), ("2025-04-28", 0.9736891557452397),
            ("2026-04-27", 0.9564474891061853), ("2028-04-26", 0.9168440943913693), ("2031-04-28", 0.8550598364186495),
        ];
        (int Year, double Bp)[] spreads =
            [(2022, 15.7186), (2023, 22.9217), (2024, 30.00502), (2026, 52.0387), (2028, 72.33256), (2031, 93.33328)];
        (double StrikeBp, double Volatility, double PayerBp, double ReceiverBp)[] options =
        [
            (40, 0.41558614, 74.11, 1.31), (50, 0.42114505, 35.16, 11.62), (60, 0.53297823, 18.49, 43.80),
            (70, 0.62566062, 11.39, 85.13), (80, 0.70599748, 7.94, 129.72), (90, 0.77633215, 6.02, 175.42),
            (100, 0.83808748, 4.82, 221.45), (110, 0.8925989, 4.01, 267.46), (120, 0.94106436, 3.41, 313.30),
        ];

        var today = Dated.Day(TradeDate);
        var discount = DiscountCurve.FromDiscountFactors(factors.Select(point => (today.YearsTo(Dated.Day(point.Date)), point.Factor)));
        var quotes = spreads.Select(
            quote => new CdsQuote(Dated.Terms(TradeDate, $"{quote.Year}-06-20"), 0.01) { QuotedSpread = quote.Bp / 1e4 });
        var market = IndexBootstrap.Fit(new IndexInputs(discount, 0.01, 0.4, [.. quotes]), constituents: null);
        var swap = Dated.Terms(TradeDate, "2021-07-21", "2026-06-20");
        var surface = IndexVolatility.Of([.. options.Select(row => new IndexOptionQuote(swap, StrikeAt(row.StrikeBp), row.Volatility))]);
        var pricer = new IndexOptionPricer(market, surface, isPriceVolatility: false);

        foreach (var (strike, _, payer, receiver) in options)
            AssertValues(payer / 1e4, receiver / 1e4, pricer, new IndexOption(swap, StrikeAt(strike)), 0.25e-4);
    }

    private static void AssertValues(double payer, double receiver, IndexOptionPricer pricer, IndexOption option, double tolerance)
    {
        Near.Absolute(payer, pricer.Value(option).MeasureOf(Measure.Pv), tolerance);
        Near.Absolute(receiver, pricer.Pv(option with { Right = OptionRight.Receiver }), tolerance);
    }
}
