using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Indices;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Benchmarks;

/// <summary>An index's base correlations, and a tranche's price and risk by name, in this process on one thread.</summary>
internal static class TrancheBenchmark
{
    private static readonly DateOnly Today = new(2024, 3, 14);
    private static readonly DiscountCurve Discount = DiscountCurve.Flat(0.04);
    private static readonly BaseCorrelations Skew = new([(0.03, 0.25), (0.06, 0.36), (0.09, 0.44), (0.12, 0.51), (0.22, 0.67)]);

    public static void Run()
    {
        TimeConstituents("125 names", 125, _ => 0.4);
        TimeConstituents("125 names of three recoveries", 125, name => (name % 10) switch { 0 => 0.25, 1 => 0.35, _ => 0.4 });

        var inputs = new IndexInputs(Discount, 0.01, 0.4, [new CdsQuote(Swap(2028), 0.006)]) { Size = 10_000 };
        TimeBootstrap("10,000 equal names", IndexBootstrap.Fit(inputs, constituents: null));
    }

    private static void TimeConstituents(string pool, int size, Func<int, double> recoveryOf)
    {
        // Spreads at five years run from 20 to 320 bp, on rising curves with a knot in every year.
        CreditMarket Name(int name, double bump)
        {
            var spread = 0.002 * Math.Pow(16, (double)name / size);
            CdsQuote Quote(int year) => new(Swap(2024 + year), spread * (0.6 + 0.1 * year) + bump);
            CdsQuote[] quotes = [.. Enumerable.Range(0, 5).Select(Quote)];
            return new CreditMarket(Discount, HazardBootstrap.Fit(quotes, Discount, recoveryOf(name)), recoveryOf(name));
        }

        CreditMarket[] Names(double bump) => [.. Enumerable.Range(0, size).Select(name => Name(name, bump))];

        var market = IndexBootstrap.Fit(new IndexInputs(Discount, 0.01, 0.4, []) { Size = size }, Names(0));
        var bumped = Names(BasisPoints.One);
        TimeBootstrap(pool, market);
        foreach (var (attachment, detachment) in new[] { (0, 0.03), (0.03, 0.06), (0.12, 0.22) })
        {
            var tranche = new IndexTranche(Swap(2028), attachment, detachment, Coupon: 0.01);
            Sampling.Time($"{pool}, {attachment:P0} to {detachment:P0}, the price", rounds: 21, () =>
                IndexTranchePricer.Pv(tranche, market, Skew, default));
            Sampling.Time($"{pool}, {attachment:P0} to {detachment:P0}, both risks of every name", rounds: 21, () =>
                IndexTranchePricer.IssuerRisk(tranche, market, Skew, bumped, wantsJumps: true, default));
        }
    }

    private static void TimeBootstrap(string pool, IndexMarket market)
    {
        TrancheQuote Quote(double attachment, double detachment)
        {
            var unpriced = new IndexTranche(Swap(2028), attachment, detachment);
            var atPar = IndexTranchePricer.ValueAndFixCoupon(unpriced, market, Skew, default).Fixed;
            return new TrancheQuote(atPar.Schedule, attachment, detachment, atPar.Coupon.Value);
        }

        var detachments = Skew.Points.Select(point => point.Detachment);
        TrancheQuote[] quotes = [.. detachments.Prepend(0).Zip(detachments, Quote)];
        Sampling.Time($"{pool}, five base correlations", rounds: 11, () => BaseCorrelationBootstrap.Fit(quotes, market, default));
    }

    private static IsdaCdsSchedule Swap(int year) => new(Today, 0, new DateOnly(year, 12, 20));
}
