using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Indices;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Benchmarks;

/// <summary>Books of 1,000 index options with their implied volatilities, in this process on one thread.</summary>
internal static class IndexOptionBenchmark
{
    private static readonly DateOnly Today = new(2024, 3, 14);
    private static readonly DiscountCurve Discount =
        DiscountCurve.FromZeroRates(Enumerable.Range(1, 20).Select(half => (half / 2.0, 0.04 - 0.0004 * half)));

    public static void Run()
    {
        foreach (var (name, market, spread) in new[]
        {
            ("72 bp", Market(0.01, 0.0072, names: 0), 0.0072),
            ("450 bp", Market(0.05, 0.045, names: 0), 0.045),
            ("72 bp, 125 names", Market(0.01, 0.0072, names: 125), 0.0072),
        })
        {
            foreach (var expiries in new[] { 6, 1000 })
            {
                var book = Book(spread, expiries);
                Time($"{name}, {expiries} expiries, Pedersen", book, () => new(market, IndexVolatility.Flat(0.5), false));
                Time($"{name}, {expiries} expiries, Black on the price", book, () => new(market, IndexVolatility.Flat(2 * spread), true));
            }
        }
    }

    /// <summary>Each round has a new pricer, so that it pays for its forwards.</summary>
    private static void Time(string name, IndexOption[] book, Func<IndexOptionPricer> newPricer) => Sampling.Time(name, rounds: 11, () =>
    {
        var pricer = newPricer();
        foreach (var option in book)
            pricer.Value(option);
    });

    private static IndexOption[] Book(double spread, int expiries) =>
    [
        .. Enumerable.Range(0, 1000).Select(i => new IndexOption(
            Swap(days: 7 + i % expiries * (expiries < 100 ? 30 : 1), maturityYear: 2028),
            IndexStrike.Spread(spread * (0.7 + 0.03 * (i % 41))),
            i % 2 == 0 ? OptionRight.Payer : OptionRight.Receiver)),
    ];

    private static IndexMarket Market(double coupon, double spread, int names)
    {
        CdsQuote Quote(int year, double quoted) => new(Swap(0, year), coupon) { QuotedSpread = quoted };
        CreditMarket Name(int i) =>
            new(Discount, new HazardCurve(new PiecewiseConstant([(1, 0.002), (3, 0.004 + 1e-4 * i), (5, 0.008 + 2e-4 * i)])), 0.4);

        var inputs = new IndexInputs(Discount, coupon, 0.4, [Quote(2026, 0.7 * spread), Quote(2028, spread)]);
        return IndexBootstrap.Fit(inputs, names == 0 ? null : [.. Enumerable.Range(0, names).Select(Name)]);
    }

    private static IsdaCdsSchedule Swap(int days, int maturityYear) => new(Today, days / 365.0, new DateOnly(maturityYear, 12, 20));
}
