using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Indices;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Tests;

/// <summary>The markets and measures of the tests of index tranches.</summary>
internal static class Tranches
{
    public static CdsSchedule FiveYears { get; } = new TextbookCdsSchedule(0, 5);

    public static BaseCorrelations Flat(double correlation) => new([(0.1, correlation)]);

    /// <summary>An index with one quoted spread, and no constituents.</summary>
    public static IndexMarket EqualNames(
        int size, double rate, double couponBp, double spreadBp, CdsSchedule schedule = null, IndexDefault[] defaults = null)
    {
        var quote = new CdsQuote(schedule ?? FiveYears, couponBp / 1e4) { QuotedSpread = spreadBp / 1e4 };
        var inputs = new IndexInputs(DiscountCurve.Flat(rate), couponBp / 1e4, 0.4, [quote]) { Size = size, Defaults = defaults ?? [] };
        return IndexBootstrap.Fit(inputs, constituents: null);
    }

    /// <summary>An index with constituents, and no quotes.</summary>
    public static IndexMarket Of(CreditMarket[] names, params IndexDefault[] defaults) => IndexBootstrap.Fit(
        new IndexInputs(names[0].Discount, 0.01, 0.4, []) { Size = names.Length + defaults.Length, Defaults = defaults }, names);

    public static Valuation On(this IndexTranche tranche, IndexMarket market, BaseCorrelations correlations) =>
        IndexTranchePricer.ValueAndFixCoupon(tranche, market, correlations, default).Valuation;

    public static double Read(this Valuation valuation, string name) =>
        valuation.Measures.Single(measure => measure.Name == name).Estimate.Value;
}
