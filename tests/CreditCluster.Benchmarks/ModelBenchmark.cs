namespace CreditCluster.Benchmarks;

/// <summary>What a simulated step costs in each model, beside the kernel's job, on one thread.</summary>
internal static class ModelBenchmark
{
    /// <summary>Its hazard steps down, which is the slower case for a drift-fitted model.</summary>
    private const string OnCurve = "'issuers': [ { 'id': 'X', 'hazard': [[1, 0.05], [3, 0.04], [5, 0.045]] } ]";

    private const string Drifting = OnCurve + ", 'model': { 'type': 'jumpSquareRoot', 'meanReversion': 0.5, 'volatility': 0.1";

    private static readonly (string Name, string Change)[] Variants =
    [
        ("jcir", ""),
        ("with a CIR++ rate", """
            'shortRate': { 'type': 'cir', 'initial': 0.03, 'meanReversion': 0.2, 'longRunMean': 0.04, 'volatility': 0.12,
                           'correlation': 0.5 }
            """),
        ("with a Hull-White rate", "'shortRate': { 'type': 'hullWhite', 'meanReversion': 0.1, 'volatility': 0.01, 'correlation': 0.5 }"),
        ("jumpSquareRoot", Drifting + " }"),
        ("jumpSquareRoot with jumps", Drifting + ", 'jumpRate': 0.5, 'jumpMean': 0.01 }"),
        ("hullWhite", OnCurve + ", 'model': { 'type': 'hullWhite', 'meanReversion': 0.3, 'volatility': 0.01 }"),
    ];

    public static async Task RunAsync(Product product)
    {
        var job = KernelBenchmark.Job(paths: 2_000_000).With(
            "'trades': [ { 'id': 'zero', 'type': 'bond', 'maturity': 5, 'recoveryOf': 'none' } ]");
        var rates = await Sampling.RoundsAsync(5, [.. Variants.Select(variant => product.Rate(job.With(variant.Change)))]);
        foreach (var ((name, _), rate) in Variants.Zip(rates))
            Console.WriteLine($"{name}: {rate.Median() / 1e6:0} million steps/s; a step costs {rates[0].Over(rate).Spread()}");
    }
}
