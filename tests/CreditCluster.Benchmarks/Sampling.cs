namespace CreditCluster.Benchmarks;

internal static class Sampling
{
    public const int Rounds = 5;

    /// <summary>Takes each measurement once in every round, so that a machine's slow spells hit all of them alike.</summary>
    /// <returns>Each one's median.</returns>
    public static async Task<double[]> MediansAsync(params Func<Task<double>>[] measurements)
    {
        var samples = Array.ConvertAll(measurements, _ => new List<double>());
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var (measure, taken) in measurements.Zip(samples))
                taken.Add(await measure());
        }

        return Array.ConvertAll(samples, taken => taken.Order().ElementAt(Rounds / 2));
    }
}
