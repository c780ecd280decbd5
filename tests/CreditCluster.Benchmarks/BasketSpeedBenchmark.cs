namespace CreditCluster.Benchmarks;

/// <summary>The copula's paths and the affine recursion, as whole processes on one thread beside another build.</summary>
internal static class BasketSpeedBenchmark
{
    private const string FirstThreeDefaults = """
        'trades': [{ 'id': '1', 'type': 'nthToDefault', 'maturity': 5, 'n': 1 },
                   { 'id': '2', 'type': 'nthToDefault', 'maturity': 5, 'n': 2 },
                   { 'id': '3', 'type': 'nthToDefault', 'maturity': 5, 'n': 3 }]
        """;

    public static async Task RunAsync(Product product, Product baseline)
    {
        static string Tranches(int names, double maturity = 5) => PortfolioBenchmark.Job(names, areEqual: false, maturity);
        static string Simulated(string job, double paths) => job.With($"'method': {{ 'type': 'monteCarlo', 'paths': {paths} }}");

        (string Name, string Job)[] jobs =
        [
            ("copula, a million paths of four tranches on 125 names", Simulated(Tranches(125), 1e6)),
            ("copula, ten million such paths", Simulated(Tranches(125), 1e7)),
            ("copula, a million paths on 1,000 names", Simulated(Tranches(1_000), 1e6)),
            ("copula, four million paths of three nth-to-defaults on 125 names", Simulated(Tranches(125).With(FirstThreeDefaults), 4e6)),
            ("copula, 40 million such paths on 5 names", Simulated(Tranches(5).With(FirstThreeDefaults), 4e7)),
            ("affine recursion, 125 names for 30 years", Tranches(125, maturity: 30).With(PortfolioBenchmark.Affine)),
            ("affine recursion, 2,000 names for 5 years", Tranches(2_000).With(PortfolioBenchmark.Affine)),
        ];
        foreach (var (name, job) in jobs)
        {
            Func<Task<double>> Seconds(Product program) => async () => (await program.RunAsync(job, threads: 1)).ProcessorSeconds;

            var taken = await Sampling.RoundsAsync(3, Seconds(product), Seconds(baseline));
            var ratios = taken[1].Over(taken[0]);
            Console.WriteLine($"{name}: {taken[0].Spread()} s of processor time; the baseline takes {ratios.Spread()} times that");
        }
    }
}
