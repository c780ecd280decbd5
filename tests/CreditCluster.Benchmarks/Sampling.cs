using System.Diagnostics;

namespace CreditCluster.Benchmarks;

internal static class Sampling
{
    /// <summary>Takes each measurement once in every round, so that a machine's slow spells hit all of them alike.</summary>
    /// <returns>For each measurement, its value in each round.</returns>
    public static async Task<List<double>[]> RoundsAsync(int rounds, params Func<Task<double>>[] measurements)
    {
        var samples = Array.ConvertAll(measurements, _ => new List<double>());
        for (var round = 0; round < rounds; round++)
        {
            foreach (var (measure, taken) in measurements.Zip(samples))
                taken.Add(await measure());
        }

        return samples;
    }

    /// <summary>Prints the median time of some work on this thread, after two seconds of it have got its code compiled.</summary>
    public static void Time(string name, int rounds, Action work)
    {
        for (var warming = Stopwatch.StartNew(); warming.Elapsed.TotalSeconds < 2;)
            work();

        List<double> times = [];
        while (times.Count < rounds)
        {
            var clock = Stopwatch.StartNew();
            work();
            times.Add(clock.Elapsed.TotalMilliseconds);
        }

        Console.WriteLine($"{name}: {times.Spread()} ms");
    }

    public static double Median(this IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);

    public static List<double> Over(this IEnumerable<double> ours, IEnumerable<double> theirs) => [.. ours.Zip(theirs, (a, b) => a / b)];

    public static string Spread(this List<double> ratios) => $"{ratios.Median():0.00} ({ratios.Min():0.00} to {ratios.Max():0.00})";
}
