using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Risk;

namespace CreditCluster.Pricing.Exposure;

/// <summary>Turns the statistics of a netting set's paths into its measures.</summary>
public static class ExposureMeasures
{
    public const string Cva = "cva";
    public const string Dva = "dva";
    public const string EffectiveEpe = "effectiveEpe";
    public const string Epe = "epe";
    public const string Ene = "ene";
    public const string Pfe = "pfe";
    public const string AllocatedCva = "allocatedCva";

    /// <summary>Basel's effective EPE is an average over this many years.</summary>
    private const double BaselHorizon = 1;

    /// <summary>The CVA alone, from which a target error decides the number of paths.</summary>
    public static Valuation CvaOf(ExposureStatistics statistics) =>
        Valuation.Of(new Measure(Cva, statistics.MeanOf(0)));

    /// <summary>All the measures of a setup that has profiles, with the CVA first.</summary>
    public static Valuation Of(ExposureSetup setup, ExposureStatistics statistics)
    {
        var set = setup.Set;
        var paths = statistics.Moments.Count;
        var discount = setup.IssuerOf(set.Members[0]).Market.Discount;
        IEnumerable<Measure> Profile(string name, Func<int, Estimate> onDate) =>
            set.Dates.Select((date, index) => new Measure(name, onDate(index + 1), Bucket: date.Name));

        Estimate Discounted(int date, int group) =>
            discount.DiscountFactor(set.Dates[date - 1].Time) * statistics.MeanOf(group);

        Estimate PfeOn(int date) =>
            new LossDistribution(statistics.Quantiles[date - 1].Bins(), paths).ValueAtRisk(set.Confidence);

        Measure Allocated(NettedTrade trade, int index) =>
            new(AllocatedCva, statistics.Allocations.MeanOf(index), Bucket: trade.Id);

        Measure[] dva = set.Own is null ? [] : [new Measure(Dva, statistics.MeanOf(statistics.DvaGroup))];
        Measure[] measures =
        [
            .. CvaOf(statistics).Measures,
            .. dva,
            new Measure(EffectiveEpe, EffectiveEpeOf(set, statistics)),
            .. Profile(Epe, date => Discounted(date, statistics.PositiveGroupOf(date))),
            .. Profile(Ene, date => Discounted(date, statistics.PositiveGroupOf(date) + 1)),
            .. Profile(Pfe, PfeOn),
            .. set.Trades.Select(Allocated),
        ];
        return new Valuation(measures, [.. ExposureWarnings.Of(setup, paths)]);
    }

    /// <summary>The change in the CVA in each of a setup's variants, given their bumps in order.</summary>
    public static IEnumerable<Sensitivity> ChangesOf(IEnumerable<Bump> bumps, ExposureStatistics statistics) =>
        bumps.Select((bump, variant) => bump.SensitivityOf(statistics.MeanOf(variant + 1)));

    /// <summary>The mean of the largest expected exposure so far. Its error, the mean of theirs, is a bound.</summary>
    private static Estimate EffectiveEpeOf(NettingSet set, ExposureStatistics statistics)
    {
        var horizon = Math.Min(BaselHorizon, set.Dates[^1].Time);
        var largest = statistics.MeanOf(statistics.PositiveGroupOf(0));
        var start = 0.0;
        var value = 0.0;
        var error = 0.0;
        for (var date = 1; start < horizon; date++)
        {
            var expected = statistics.MeanOf(statistics.PositiveGroupOf(date));
            largest = expected.Value > largest.Value ? expected : largest;
            var end = Math.Min(set.Dates[date - 1].Time, horizon);
            value += (end - start) / horizon * largest.Value;
            error += (end - start) / horizon * largest.StdError!.Value;
            start = end;
        }

        return Estimate.WithError(value, error);
    }
}
