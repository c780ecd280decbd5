using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Indices;
using CreditCluster.Pricing.Market;
using CsCheck;
using static CreditCluster.Pricing.Tests.Tranches;

namespace CreditCluster.Pricing.Tests;

/// <summary>What holds for the tranches of any index.</summary>
public sealed class IndexTranchePropertyTests
{
    private static readonly Gen<CdsSchedule> Schedules = Gen.OneOfConst(
        FiveYears, new TextbookCdsSchedule(0, 2.6, PremiumFrequency.Continuous), Dated.Terms("2024-03-14", "2028-12-20"));

    private static readonly Gen<CreditMarket> Names = Gen.Select(
        Draw.OrZero(Draw.Between(1e-3, 0.6)), Draw.Between(1e-3, 0.3), Gen.OneOfConst(0.4, 0.4, 0.25, 0.7, 0), Name);

    private static readonly Gen<IndexDefault[]> Defaults = Gen.Double.Unit.Select(recovery => new IndexDefault(-1, recovery)).Array[0, 3];

    private static readonly Gen<IndexMarket> Markets = Gen.OneOf(
        Gen.Select(Names.Array[1, 30], Defaults, (names, defaults) => Of(names, defaults)),
        Gen.Select(Gen.Int[4, 400], Draw.Between(10, 900), Defaults, (size, bp, past) => EqualNames(size, 0.03, 100, bp, defaults: past)));

    private static readonly Gen<double> Attachments = Draw.OrZero(Draw.Between(0.02, 0.8));

    private static readonly Gen<double> Correlations = Gen.Frequency((1, Gen.OneOfConst(0, 0.9999, 1)), (3, Gen.Double.Unit));

    private static readonly Gen<BaseCorrelations> Skews =
        Correlations.Array[3].Select(drawn => new BaseCorrelations([(0.05, drawn[0]), (0.2, drawn[1]), (0.5, drawn[2])]));

    [Fact]
    public void The_tranches_from_0_to_100_percent_sum_to_the_index() =>
        Gen.Select(Markets, Schedules, Skews, Draw.Between(0.01, 0.99).Array[3]).ForAll(40, drawn =>
        {
            var (market, schedule, skew, inner) = drawn;
            double[] points = [0, .. inner.Distinct().Order(), 1];
            var (protection, annuity) = market.Legs(schedule);

            var tranches = points.Zip(points[1..], (from, to) => new IndexTranche(schedule, from, to, 0.05, Notional: to - from));

            var sum = tranches.Sum(tranche => IndexTranchePricer.Pv(tranche, market, skew, default));
            Assert.Equal(market.Inputs.Factor * (protection - 0.05 * annuity), sum, 1e-9);
        });

    [Fact]
    public void One_correlation_for_all_detachments_allows_no_arbitrage() =>
        Gen.Select(Markets, Schedules, Correlations, Draw.Between(0.01, 0.9), Draw.Between(1e-3, 0.1)).ForAll(60, drawn =>
        {
            var (market, schedule, correlation, attachment, width) = drawn;

            var valuation = new IndexTranche(schedule, attachment, attachment + width).On(market, Flat(correlation));

            Assert.DoesNotContain(valuation.Warnings, warning => warning.Code == "arbitrage");
        });

    [Fact]
    public void Bootstrapped_correlations_reprice_their_quotes() =>
        Gen.Select(Markets.Where(market => market.Inputs.Factor > 0.8), Schedules, Skews).ForAll(25, drawn =>
        {
            var (market, schedule, skew) = drawn;
            double[] points = [0, 0.03, 0.1, 0.25, 0.75, 1];
            double Upfront(double from, double to, BaseCorrelations correlations)
            {
                var valuation = new IndexTranche(schedule, from, to, 0.05).On(market, correlations);
                return valuation.Read("factor") > 0 ? valuation.Read("upfrontPercent") / 100 : 0;
            }

            TrancheQuote Quote(double from, double to) => new(schedule, from, to, 0.05, Upfront(from, to, skew));
            TrancheQuote[] quotes = [.. points.Zip(points[1..], Quote)];

            var fitted = BaseCorrelationBootstrap.Fit(quotes, market, default);

            Assert.All(quotes, quote => Assert.Equal(quote.Upfront, Upfront(quote.Attachment, quote.Detachment, fitted), 2e-8));
        });

    [Fact]
    public void Risk_by_name_equals_full_revaluation() =>
        Gen.Select(Names.Array[1, 12], Defaults, Schedules, Skews, Attachments, Gen.Double[0.1, 1.3]).ForAll(40, drawn =>
        {
            var (names, defaults, schedule, skew, attachment, share) = drawn;
            var tranche = new IndexTranche(schedule, attachment, Math.Min(attachment + share * (1 - attachment), 1), 0.03, Notional: -1);

            AssertRiskIsRevaluation(tranche, Of(names, defaults), names, skew, Enumerable.Range(0, names.Length));
        });

    [Fact]
    public void Risk_by_name_equals_full_revaluation_in_a_large_pool_with_multipliers_and_a_par_coupon()
    {
        CreditMarket[] names = [.. Enumerable.Range(0, 300).Select(name => Name(0.002 + 1e-4 * name, 0.02, name % 7 == 0 ? 0.1 : 0.4))];
        var inputs = new IndexInputs(Issuers.Discount, 0.01, 0.4, [Issuers.Quote(3, 90), Issuers.Quote(5, 140)]) { Size = 300 };
        var skew = new BaseCorrelations([(0.03, 0.2), (0.1, 0.5)]);
        var market = IndexBootstrap.Fit(inputs, names);

        AssertRiskIsRevaluation(new IndexTranche(FiveYears, 0.03, 0.1), market, names, skew, [0, 1, 2, 127, 128, 299]);
    }

    private static CreditMarket Name(double early, double late, double recovery) =>
        new(Issuers.Discount, new HazardCurve(new PiecewiseConstant([(2, early), (5, late)])), recovery);

    private static void AssertRiskIsRevaluation(
        IndexTranche tranche, IndexMarket market, CreditMarket[] names, BaseCorrelations skew, IEnumerable<int> positions)
    {
        // The second name is not bumped, and the third has another recovery too.
        CreditMarket Bumped(CreditMarket name, int position) => position == 1
            ? null
            : name with { Survival = ((HazardCurve)name.Survival).ScaledBy(1.05), Recovery = position == 2 ? 0.1 : name.Recovery };
        CreditMarket[] bumped = [.. names.Select(Bumped)];
        var fixedTranche = IndexTranchePricer.ValueAndFixCoupon(tranche, market, skew, default).Fixed;
        double Pv(IndexMarket moved) => IndexTranchePricer.Pv(fixedTranche, moved, skew, default);
        double Lost(IndexMarket moved) => Math.Clamp(
            moved.Inputs.Defaults.Sum(past => 1 - past.Recovery) / moved.Inputs.Size.Value, tranche.Attachment, tranche.Detachment);

        var (cs01, jumps) = IndexTranchePricer.IssuerRisk(tranche, market, skew, bumped, wantsJumps: true, default);

        var pv = Pv(market);
        foreach (var position in positions)
        {
            var defaulted = market.AfterDefaultOf(position);
            var paid = tranche.Notional * (Lost(defaulted) - Lost(market)) / (tranche.Detachment - tranche.Attachment);
            Assert.Equal(bumped[position] is { } name ? Pv(market.WithConstituent(position, name)) - pv : 0, cs01[position], 1e-7);
            Assert.Equal(Pv(defaulted) + paid - pv, jumps[position], 1e-6);
        }
    }
}
