using System.Diagnostics;

namespace CreditCluster.Benchmarks;

/// <summary>The processor time of tiny jobs as whole processes, beside another build.</summary>
internal static class StartUpBenchmark
{
    private const int Rounds = 15;

    private const string Swap = """
        {
          "discount": { "rate": 0.03 },
          "issuers": [{ "id": "ACME", "quotes": [{ "maturity": 5, "spreadBp": 100 }] }],
          "trades": [{ "id": "swap", "type": "cds", "maturity": 5 }]
        }
        """;

    public static async Task RunAsync(string baseline)
    {
        var program = RunningProgram.Command[0];
        var options = BenchmarkJobs.Example("lehman-swaptions.json").With("'method': { 'paths': 10000 }");
        foreach (var (name, job) in new[] { ("one swap", Swap), ("three options on 10,000 paths", options) })
        {
            await CompareAsync($"{name}, as a table", ["run", "-"], job);
            await CompareAsync($"{name}, as JSON", ["run", "-", "--json"], job);
        }

        async Task CompareAsync(string name, string[] arguments, string job)
        {
            Func<Task<double>> Seconds(string path) =>
                async () => (await Product.MeasureAsync(new ProcessStartInfo(path, arguments), job)).ProcessorSeconds;

            var seconds = await Sampling.RoundsAsync(Rounds, Seconds(program), Seconds(baseline));
            Console.WriteLine($"{name}: {seconds[0].Spread()} s; the baseline takes {seconds[1].Over(seconds[0]).Spread()} times as long");
        }
    }
}
