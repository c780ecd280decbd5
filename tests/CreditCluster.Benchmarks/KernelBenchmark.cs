using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace CreditCluster.Benchmarks;

/// <summary>Five-year survival under a square-root intensity, in weekly steps.</summary>
internal static partial class KernelBenchmark
{
    private const long Paths = 8_000_000;

    /// <summary>Of Brigo and El-Bachir (2006).</summary>
    private const string Model4 = """
        'model': { 'type': 'jcir', 'initial': 0.005, 'meanReversion': 0.2281, 'longRunMean': 0.0134, 'volatility': 0.0782,
                   'jumpRate': 1.5, 'jumpMean': 0.0067 }
        """;

    public static string Job(long paths, string scheme = "qe", double volatility = 0.1595) => $$"""
        {
          "discount": { "rate": 0 },
          "issuers": [ { "id": "X" } ],
          "model": { "type": "jcir", "initial": 0.005, "meanReversion": 0.1956, "longRunMean": 0.065, "volatility": {{volatility}} },
          "trades": [ { "id": "q", "type": "survival", "maturity": 5 } ],
          "method": { "type": "monteCarlo", "paths": {{paths}}, "seed": 42, "scheme": "{{scheme}}", "varianceReduction": "none" }
        }
        """;

    public static async Task BesidePeersAsync(Product product, string native, string quantLib)
    {
        var rates = await Sampling.RoundsAsync(
            7,
            async () => (await product.RunAsync(Job(Paths), threads: 1)).StepsPerSecond,
            () => PeerAsync(native),
            async () => (await product.RunAsync(Job(Paths), threads: 2)).StepsPerSecond,
            async () => (await Task.WhenAll(PeerAsync(native), PeerAsync(native))).Sum(),
            () => PeerAsync(quantLib),
            product.Rate(Job(Paths).With(Model4)));

        Print("one thread", rates[0], "native peer", rates[1]);
        Print("two threads", rates[2], "two native peers", rates[3]);
        Print("Model 4, with jumps", rates[5], "without", rates[0]);
        if (quantLib is not null)
            Print("one thread", rates[0], "QuantLib", rates[4]);

        if (native is not null)
            Console.WriteLine($"two threads keep {rates[2].Over(rates[3]).Over(rates[0].Over(rates[1])).Spread()} of the ratio");
    }

    /// <summary>The kernel's rate on one thread, beside that of another build.</summary>
    public static async Task BesideBaselineAsync(Product product, Product baseline)
    {
        var rates = await Sampling.RoundsAsync(9, product.Rate(Job(Paths)), baseline.Rate(Job(Paths)));
        Print("one thread", rates[0], "the baseline", rates[1]);
    }

    /// <summary>Each scheme's and vector width's rate over that of QE at the widest vectors.</summary>
    public static async Task SchemesAsync(Product product)
    {
        (string Scheme, long Paths, string Disabled)[] variants =
        [
            .. "qe implicit fullTruncation euler milstein deelstraDelbaen diop".Split(' ').Select(s => (s, Paths, (string)null)),
            ("exact", Paths / 4, null),
            ("qe", Paths, "AVX512"),
            ("qe", Paths / 64, "AVX2"),
        ];

        // The implicit scheme needs Feller's condition, which the usual volatility misses by a hair.
        Func<Task<double>> Rate((string Scheme, long Paths, string Disabled) variant) => async () =>
            (await product.RunAsync(Job(variant.Paths, variant.Scheme, volatility: 0.159), 1, variant.Disabled)).StepsPerSecond;

        var rates = await Sampling.RoundsAsync(3, [.. variants.Select(Rate)]);
        foreach (var ((scheme, _, disabled), rate) in variants.Zip(rates))
            Console.WriteLine($"{scheme}{(disabled is null ? "" : " without " + disabled)}: {rate.Over(rates[0]).Spread()} of qe");
    }

    private static void Print(string ours, List<double> rates, string peer, List<double> peerRates) => Console.WriteLine(
        $"{ours}: {rates.Median() / 1e6:0} million steps/s" +
        (peerRates[0] > 0 ? $"; {peer}: {peerRates.Median() / 1e6:0.#}; ratio {rates.Over(peerRates).Spread()}" : ""));

    /// <returns>The rate on its line that names QE, or else on its last; 0 without a peer.</returns>
    public static async Task<double> PeerAsync(string peer)
    {
        if (peer is null)
            return 0;

        var lines = Rate().Matches((await Product.MeasureAsync(new ProcessStartInfo(peer))).Output);
        var line = lines.FirstOrDefault(match => match.Value.Contains(" qe ", StringComparison.Ordinal)) ?? lines[^1];
        return double.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(@".*steps_per_second=(\S+)")]
    private static partial Regex Rate();
}
