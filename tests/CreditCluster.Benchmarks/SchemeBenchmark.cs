namespace CreditCluster.Benchmarks;

/// <summary>The processor time of the schemes <c>exact</c> and <c>qe</c> in their different regimes, beside another build.</summary>
internal static class SchemeBenchmark
{
    private const int Years = 5;

    /// <summary>The degrees of freedom are 4κμ/ν². Feller's condition fails below 2, and QE's exponential branch begins at 4/3.</summary>
    private static readonly (string Scheme, double Degrees, double JumpRate, int StepsPerYear)[] Regimes =
    [
        ("exact", 0.3, 0, 52), ("exact", 2, 0, 52), ("exact", 3.1, 0.5, 52), ("exact", 8, 0.5, 4),
        ("qe", 0.3, 0, 52), ("qe", 2.4, 0.5, 52),
    ];

    public static async Task RunAsync(Product product, Product baseline)
    {
        foreach (var (scheme, degrees, jumpRate, stepsPerYear) in Regimes)
        {
            var paths = (scheme == "exact" ? 200_000_000 : 600_000_000) / (Years * stepsPerYear);
            var job = KernelBenchmark.Job(paths, scheme).With(FormattableString.Invariant($$"""
                'model': { 'type': 'jcir', 'initial': 0.03, 'meanReversion': 0.3, 'longRunMean': 0.03,
                           'volatility': {{Math.Sqrt(4 * 0.3 * 0.03 / degrees)}}, 'jumpRate': {{jumpRate}}, 'jumpMean': 0.008 },
                'method': { 'stepsPerYear': {{stepsPerYear}} }
                """));
            Func<Task<double>> Time(Product side) => async () => (await side.RunAsync(job, threads: 1)).ProcessorSeconds;

            var seconds = await Sampling.RoundsAsync(3, Time(baseline), Time(product));
            Console.WriteLine(
                $"{scheme}, {degrees} degrees, {jumpRate} jumps and {stepsPerYear} steps a year: " +
                $"the baseline takes {seconds[0].Over(seconds[1]).Spread()} times as long");
        }
    }
}
