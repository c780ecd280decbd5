namespace CreditCluster.Benchmarks;

/// <summary>The paper's leveraged note and its calibration, on one thread.</summary>
internal static class PassageBenchmark
{
    private const double Paths = 4e6, Dates = 50;

    public static async Task RunAsync(Product product, string native)
    {
        var note = BenchmarkJobs.Example("leveraged-note.json");
        var fit = note.With("""
            'issuers': [ { 'id': 'X', 'hazard': 0.03 } ], 'calibration': { 'fixed': ['initialVariance'] }, 'trades': [],
            'model': { 'type': 'firstPassage', 'barrier': -3.3695, 'meanReversion': 1, 'initialVariance': 0.2,
                       'jumpRate': 1, 'jumpSizes': [[0.1, 0.95], [50, 0.05]] }
            """);
        var taken = await Sampling.RoundsAsync(
            5,
            product.Seconds(note.With("'method': { 'paths': 2 }")),
            product.Seconds(fit),
            product.Seconds(note.With($"'method': {{ 'paths': {Paths} }}")),
            () => KernelBenchmark.PeerAsync(native));

        Console.WriteLine($"set-up for the note: {taken[0].Spread()} s");
        Console.WriteLine($"ten θ: {taken[1].Spread()} s");
        Console.WriteLine($"4 million paths: {taken[2].Spread()} s");
        if (native is not null)
            Console.WriteLine(
                $"a date costs {taken[2].Zip(taken[3], (time, rate) => time * rate / (Paths * Dates)).ToList().Spread()} native steps");
    }
}
