using System.Text.Json.Nodes;

namespace CreditCluster.Benchmarks;

/// <summary>The calibration of JCIR++ to five spreads and nine option quotes, as whole processes beside another build.</summary>
internal static class SmileFitBenchmark
{
    private static readonly (double Maturity, double SpreadBp)[] Spreads =
        [(1, 63.18), (3, 114.19), (5, 150.06), (7, 175.48), (10, 200.85)];
    private static readonly (double Expiry, double Maturity)[] Swaps = [(0.5, 3), (1, 5), (2, 7)];
    private static readonly double[] Moneyness = [0.9, 1, 1.3];
    private static readonly double[] Volatilities = [0.382, 0.412, 0.469, 0.255, 0.271, 0.296, 0.192, 0.199, 0.208];

    public static async Task RunAsync(Product product, Product baseline)
    {
        foreach (var issuers in new[] { 1, 4 })
        {
            var job = Job(issuers);
            Dictionary<Product, double> objectives = [];
            async Task<double> SecondsAsync(Product program)
            {
                var run = await program.RunAsync(job, threads: 1);
                objectives[program] = run.Json["issuers"].AsObject().Sum(issuer => Objective(issuer.Value["fit"]));
                return run.ProcessorSeconds;
            }

            var seconds = await Sampling.RoundsAsync(3, () => SecondsAsync(product), () => SecondsAsync(baseline));
            Console.WriteLine(
                $"{issuers} issuers: {seconds[0].Median():0.00} s of processor time, and the baseline {seconds[1].Median():0.00}; "
                + $"ratio {seconds[1].Over(seconds[0]).Spread()}; objectives {objectives[product]:G7} and {objectives[baseline]:G7}");
        }
    }

    /// <summary>The sum of squares that the search minimises for a shifted model.</summary>
    private static double Objective(JsonNode fit) => (double)fit["sumSquaredRelativeError"]
        + 100 * fit["optionQuotes"]["rows"].AsArray().Sum(row => Math.Pow((double)row[4] / (double)row[3] - 1, 2));

    /// <summary>Each issuer after the first has more noise on its volatilities.</summary>
    private static string Job(int issuers)
    {
        var random = new Random(1);
        JsonNode Option(int position, double noise) => new JsonObject
        {
            ["expiry"] = Swaps[position / Moneyness.Length].Expiry,
            ["maturity"] = Swaps[position / Moneyness.Length].Maturity,
            ["moneyness"] = Moneyness[position % Moneyness.Length],
            ["impliedVol"] = Math.Round(Volatilities[position] * (1 + noise * (random.NextDouble() - 0.5)), 3),
        };

        static JsonNode Quote((double Maturity, double SpreadBp) quote) =>
            new JsonObject { ["maturity"] = quote.Maturity, ["spreadBp"] = quote.SpreadBp };

        JsonNode Issuer(int i) => new JsonObject
        {
            ["id"] = $"I{i}",
            ["quotes"] = new JsonArray([.. Spreads.Select(Quote)]),
            ["optionQuotes"] = new JsonArray([.. Volatilities.Select((_, position) => Option(position, noise: 0.03 * i))]),
        };

        var list = new JsonArray([.. Enumerable.Range(0, issuers).Select(Issuer)]).ToJsonString();
        return $$"""{ "discount": { "rate": 0.03 }, "model": { "type": "jcir" }, "calibration": {}, "issuers": {{list}} }""";
    }
}
