using System.Text.Json.Nodes;

namespace CreditCluster.Benchmarks;

/// <summary>What a given error costs, for the at-the-money Lehman payer on one thread.</summary>
internal static class AccuracyBenchmark
{
    private static readonly (string Name, string Method)[] Techniques =
    [
        ("auto", ""),
        ("antithetic", ", 'varianceReduction': ['antithetic']"),
        ("sobol", ", 'varianceReduction': 'none', 'sampler': 'sobol'"),
        ("sobol with controls", ", 'sampler': 'sobol'"),
    ];

    private static string Payer =>
        BenchmarkJobs.Example("lehman-swaptions.json").With($"'trades': [{Option(241)}], 'method': {{ 'paths': 8388608 }}");

    private static string Plain => Payer.With("'method': { 'varianceReduction': 'none' }");

    public static async Task RunAsync(Product product)
    {
        Func<Task<double>> Cost(string job) => async () =>
        {
            var result = (await product.RunAsync(job, threads: 1)).Json;
            return (double)result["run"]["seconds"] * Math.Pow((double)result["trades"]["241"]["pv"]["stdError"], 2);
        };

        var jobs = Techniques.Select(each => Payer.With($"'method': {{ 'seed': 42{each.Method} }}")).Prepend(Plain);
        var costs = await Sampling.RoundsAsync(3, [.. jobs.Select(Cost)]);
        foreach (var ((name, _), cost) in Techniques.Zip(costs.Skip(1)))
            Console.WriteLine($"{name}: time × error² is {costs[0].Over(cost).Spread()} times lower than with none");

        await EqualIssuersAsync(product);

        const string Buckets = "'risk': ['bucketedCs01']";
        var book = Plain.With($"'trades': [{string.Join(',', Enumerable.Range(191, 100).Select(Option))}]");
        var seconds = await Sampling.RoundsAsync(
            5, [.. new[] { Plain, book, Plain.With(Buckets), Payer, Payer.With(Buckets) }.Select(product.Seconds)]);
        Console.WriteLine($"100 swaptions take {seconds[1].Over(seconds[0]).Spread()} times one");
        Console.WriteLine(
            $"bucketedCs01 takes {seconds[2].Over(seconds[0]).Spread()} times the price; with auto {seconds[4].Over(seconds[3]).Spread()}");
    }

    /// <summary>Against the closed form, where Feller's condition fails, so that the schemes differ.</summary>
    public static async Task BiasAsync(Product product)
    {
        var job = Plain.With("""
            'issuers': [ { 'id': 'X' } ],
            'model': { 'type': 'jcir', 'initial': 0.03, 'meanReversion': 0.3, 'longRunMean': 0.03, 'volatility': 0.2 },
            'method': { 'sampler': 'sobol', 'paths': 4194304 }
            """);
        async Task<(double Value, double Error, double Seconds)> ValueAsync(string method)
        {
            var result = (await product.RunAsync(job.With($"'method': {{ {method} }}"), threads: 1)).Json;
            var pv = result["trades"]["241"]["pv"];
            return ((double)pv["value"], (double?)pv["stdError"] ?? 0, (double)result["run"]["seconds"]);
        }

        var exact = (await ValueAsync("'type': 'analytic'")).Value;
        foreach (var scheme in "qe fullTruncation euler milstein deelstraDelbaen diop".Split(' '))
        {
            foreach (var steps in new[] { 4, 12, 52 })
            {
                var (value, error, seconds) = await ValueAsync($"'scheme': '{scheme}', 'stepsPerYear': {steps}");
                Console.WriteLine(
                    $"{scheme,-16} {steps,3} steps: bias {value / exact - 1,8:0.000%} ± {error / exact:0.000%} in {seconds:0.0} s");
            }
        }
    }

    /// <summary>The payer on each of 600 equal issuers, whose random numbers differ.</summary>
    private static async Task EqualIssuersAsync(Product product)
    {
        var job = JsonNode.Parse(Payer.With("'method': { 'paths': 50000 }"));
        JsonArray Copies(string key) => [.. Enumerable.Range(0, 600).Select(i => Copy(job[key][0], i, key == "trades"))];
        job["issuers"] = Copies("issuers");
        job["trades"] = Copies("trades");

        var trades = (await product.RunAsync(job.ToJsonString(), threads: 2)).Json["trades"].AsObject();
        double[] errors = [.. trades.Select(trade => (double)trade.Value["pv"]["stdError"])];
        Console.WriteLine($"of 600 equal issuers, the greatest error is {errors.Max() / errors.Median():0.00} times the median");
    }

    private static JsonNode Copy(JsonNode original, int index, bool isTrade)
    {
        var copy = original.DeepClone();
        copy["id"] = $"I{index}";
        if (isTrade)
            copy["issuer"] = $"I{index}";

        return copy;
    }

    private static string Option(int strike) =>
        $"{{ 'id': '{strike}', 'type': 'cdsOption', 'expiry': 1, 'maturity': 5, 'strikeBp': {strike} }}";
}
