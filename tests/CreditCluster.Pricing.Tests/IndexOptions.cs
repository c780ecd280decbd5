using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Indices;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Tests;

/// <summary>Markets and terms for the tests of index options. Every index has a recovery of 0.4.</summary>
internal static class IndexOptions
{
    public const string Today = "2024-03-14";

    /// <summary>The underlying of an option that expires in July.</summary>
    public static CdsSchedule July => Dated.Terms(Today, "2024-07-17", "2028-12-20");

    public static double TimeOf(string date) => Dated.Day(Today).YearsTo(Dated.Day(date));

    public static IndexStrike StrikeAt(double bpOrPrice, bool isPrice = false) =>
        isPrice ? IndexStrike.Price(bpOrPrice) : IndexStrike.Spread(bpOrPrice / 1e4);

    public static IndexMarket Quoted(double coupon, double rate, params (CdsSchedule Swap, double Spread)[] quotes)
    {
        var quoted = Array.ConvertAll(quotes, quote => new CdsQuote(quote.Swap, coupon) { QuotedSpread = quote.Spread });
        return IndexBootstrap.Fit(new IndexInputs(DiscountCurve.Flat(rate), coupon, 0.4, quoted), constituents: null);
    }

    public static IndexMarket OnFlatHazard(double hazard, double rate = 0.03, double coupon = 0.01) =>
        new(new IndexInputs(DiscountCurve.Flat(rate), coupon, 0.4, []), new HazardCurve(hazard));

    /// <summary>An index of standard contracts, quoted at 45 and 72 bp.</summary>
    public static IndexMarket Standard(int? size = null, params IndexDefault[] defaults)
    {
        var market = Quoted(0.01, 0.03, (Dated.Terms(Today, "2026-12-20"), 0.0045), (Dated.Terms(Today, "2028-12-20"), 0.0072));
        return IndexBootstrap.Fit(market.Inputs with { Size = size, Defaults = defaults }, constituents: null);
    }

    public static IndexOptionPricer Pricer(IndexMarket market, double volatility, bool isPrice = false) =>
        new(market, IndexVolatility.Flat(volatility), isPrice);

    public static double MeasureOf(this Valuation valuation, string name) =>
        valuation.Measures.Single(measure => measure.Name == name).Estimate.Value;
}
