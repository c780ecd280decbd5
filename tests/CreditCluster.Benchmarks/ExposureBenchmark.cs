using System.Text.Json.Nodes;

namespace CreditCluster.Benchmarks;

/// <summary>A large netting set's exposure and CVA, as whole processes on one thread.</summary>
internal static class ExposureBenchmark
{
    private const int Rounds = 3, GrowthRounds = 2, Issuers = 50, Swaps = 1_000, Paths = 100_000;

    /// <param name="jobFile">A job with one netting set, all written in that file; null for one of this class's own.</param>
    /// <param name="native">The native peer; null to leave it out.</param>
    /// <param name="issuerPaths">The paths with which ten times the issuers are compared with the base.</param>
    /// <param name="tradePaths">The same for ten times the trades.</param>
    public static async Task RunAsync(Product product, string jobFile, string native, int issuerPaths, int tradePaths)
    {
        var job = jobFile is null ? Job(Issuers, Swaps, Paths) : await File.ReadAllTextAsync(jobFile);
        await ReportStepsAsync(product, job, native);
        await ReportGrowthAsync(product, "trades", Job(Issuers, Swaps, tradePaths), Job(Issuers, 10 * Swaps, tradePaths));
        await ReportGrowthAsync(product, "issuers", Job(Issuers, Swaps, issuerPaths), Job(10 * Issuers, 10 * Swaps, issuerPaths));

        foreach (var paths in new[] { Paths, 10 * Paths })
        {
            var run = await product.RunAsync(Job(issuers: 2, swaps: 40, paths), threads: 1);
            Console.WriteLine($"2 issuers, {paths:N0} paths: {run.PeakMegabytes:0} MB");
        }
    }

    private static async Task ReportStepsAsync(Product product, string job, string native)
    {
        List<Measured> runs = [];
        List<double> peerRates = [];
        for (var round = 0; round < Rounds; round++)
        {
            runs.Add(await product.RunAsync(job, threads: 1));
            peerRates.Add(await KernelBenchmark.PeerAsync(native));
        }

        var rates = runs.ConvertAll(run => (double)run.Json["run"]["pathSteps"] / run.Seconds);
        Console.WriteLine($"the set: {runs.ConvertAll(run => run.Seconds).Spread()} s, at most {runs.Max(run => run.PeakMegabytes):0} MB");
        Console.WriteLine($"  {rates.Median() / 1e6:0} million issuers' steps/s");
        if (native is not null)
            Console.WriteLine($"  an issuer's step costs {peerRates.Over(rates).Spread()} steps of the native peer");
    }

    private static async Task ReportGrowthAsync(Product product, string name, string smaller, string larger)
    {
        var peak = 0.0;
        Func<Task<double>> SecondsOf(string job) => async () =>
        {
            var run = await product.RunAsync(job, threads: 1);
            peak = Math.Max(peak, run.PeakMegabytes);
            return run.Seconds;
        };

        var seconds = await Sampling.RoundsAsync(GrowthRounds, SecondsOf(smaller), SecondsOf(larger));
        Console.WriteLine(
            $"ten times the {name}: {seconds[1].Over(seconds[0]).Spread()} times the base's {seconds[0].Median():0.0} s, {peak:0} MB");
    }

    /// <summary>Swaps of one to ten years, on issuers whose intensities jump and are correlated, with 40 quarterly dates.</summary>
    private static string Job(int issuers, int swaps, int paths)
    {
        var random = new Random(1);
        JsonNode Issuer(int number) => new JsonObject { ["id"] = $"N{number}", ["hazard"] = 0.018 + 0.025 * number / issuers };
        JsonNode Swap(int number) => new JsonObject
        {
            ["id"] = $"t{number}",
            ["type"] = "cds",
            ["issuer"] = $"N{number % issuers}",
            ["maturity"] = number == 0 ? 10 : random.Next(4, 41) / 4.0,
            ["couponBp"] = random.Next(2) == 0 ? 100 : 500,
            ["notional"] = random.Next(1, 11) * 1e6,
            ["side"] = random.Next(2) == 0 ? "buyer" : "seller",
        };

        return $$"""
            {
              "discount": { "rate": 0.03 },
              "issuers": [ {{string.Join(", ", Enumerable.Range(0, issuers).Select(Issuer))}}, { "id": "BANK", "hazard": 0.03 } ],
              "model": { "type": "jcir", "initial": 0.012, "meanReversion": 0.4, "longRunMean": 0.012, "volatility": 0.09,
                         "jumpRate": 0.2, "jumpMean": 0.01 },
              "trades": [ {{string.Join(", ", Enumerable.Range(0, swaps).Select(Swap))}} ],
              "intensityCorrelation": 0.3,
              "nettingSets": [ { "id": "all", "counterparty": "BANK", "datesPerYear": 4 } ],
              "method": { "paths": {{paths}}, "seed": 1 }
            }
            """;
    }
}
