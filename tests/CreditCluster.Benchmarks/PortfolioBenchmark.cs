namespace CreditCluster.Benchmarks;

/// <summary>Four tranches on 125 names, and on many more, on one thread.</summary>
internal static class PortfolioBenchmark
{
    private const string Bessel = """
        'model': { 'type': 'squaredBessel', 'initial': 20, 'dimension': 0.5, 'common': { 'initial': 4, 'dimension': 0.5 } }
        """;

    public const string Affine = """
        'model': { 'type': 'affinePortfolio', 'meanReversion': 0.6, 'volatility': 0.14, 'jumpMean': 0.1, 'initial': 0.01,
                   'longRunMean': 0.008, 'jumpRate': 0.06, 'common': { 'initial': 0.005, 'longRunMean': 0.004, 'jumpRate': 0.04 } }
        """;

    /// <summary>One such issuer's own part, alone.</summary>
    private const string Alone = """
        'model': { 'type': 'jcir', 'meanReversion': 0.6, 'volatility': 0.14, 'jumpMean': 0.1, 'initial': 0.01, 'longRunMean': 0.008,
                   'jumpRate': 0.06 }
        """;

    public static async Task RunAsync(Product product)
    {
        var (equal, unequal) = (Job(125, areEqual: true), Job(125, areEqual: false));
        Sampling.Time("four tranches by recursion", rounds: 9, () => BenchmarkJobs.RunHere(equal));
        Sampling.Time("with unequal recoveries and notionals", rounds: 9, () => BenchmarkJobs.RunHere(unequal));

        static string Simulated(string job, double paths) => job.With($"'method': {{ 'type': 'monteCarlo', 'paths': {paths} }}");
        var taken = await Sampling.RoundsAsync(
            3,
            product.Seconds(Simulated(unequal, 1e6)),
            product.Seconds(Simulated(unequal.With(Bessel), 1e6)),
            product.Rate(Simulated(unequal.With(Affine), 2e4).With("'method': { 'varianceReduction': 'none' }")),
            product.Rate(KernelBenchmark.Job(2_500_000).With(Alone)));
        Console.WriteLine($"a million paths: copula {taken[0].Spread()} s, stopped Bessel {taken[1].Spread()} s");
        Console.WriteLine($"affine: {taken[2].Median() / 1e6:0} million steps/s, {taken[2].Over(taken[3]).Spread()} of one name's rate");

        foreach (var (name, model, paths) in new[] { ("copula", "", 4e4), ("Bessel", Bessel, 1e4), ("affine", Affine, 512) })
        {
            var few = await product.RunAsync(Simulated(Job(1_000, areEqual: false).With(model), paths), threads: 1);
            var many = await product.RunAsync(Simulated(Job(10_000, areEqual: false).With(model), paths), threads: 1);
            Console.WriteLine(
                $"{name}, {paths:N0} paths: 1,000 names {few.Seconds:0.0} s; 10,000 {many.Seconds:0.0} s, {many.PeakMegabytes:0} MB");
        }
    }

    /// <summary>No two curves are the same.</summary>
    public static string Job(int names, bool areEqual, double maturity = 5)
    {
        string Issuer(int i) => $$"""
            { 'id': 'N{{i}}', 'recovery': {{(areEqual ? 0.4 : 0.2 + i % 7 * 0.05)}}, 'notional': {{(areEqual ? 1 : 8 + i % 5)}},
              'quotes': [ { 'maturity': 3, 'spreadBp': {{20 + 100.0 * i / names}} },
                          { 'maturity': 5, 'spreadBp': {{30 + 120.0 * i / names}} } ] }
            """;

        string Tranche(double from, double to) =>
            $"{{ 'id': '{from}', 'type': 'tranche', 'maturity': {maturity}, 'attachment': {from}, 'detachment': {to} }}";

        double[] points = [0, 0.03, 0.07, 0.15, 1];
        return BenchmarkJobs.Example("tranches/job.json").With($"""
            'issuers': [{string.Join(',', Enumerable.Range(0, names).Select(Issuer))}],
            'trades': [{string.Join(',', points.Zip(points.Skip(1), Tranche))}]
            """);
    }
}
