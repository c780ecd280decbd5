namespace CreditCluster.Benchmarks;

/// <summary>The Lehman example from the start of the process to its end.</summary>
internal static class ProcessBenchmark
{
    public static async Task RunAsync(Product product)
    {
        var job = BenchmarkJobs.Example("lehman-swaptions.json");
        var threads = Environment.ProcessorCount;
        var usual = await Sampling.RoundsAsync(
            5,
            async () => (await product.RunAsync(job, threads)).Seconds,
            async () => (await product.RunAsync(job, threads)).PeakMegabytes);
        Console.WriteLine($"10^6 paths: {usual[0].Median():0.00} s, {usual[1].Median():0} MB");

        var large = await product.RunAsync(job.Replace("1000000", "1e9"), threads);
        Console.WriteLine($"10^9 paths: {large.Seconds:0} s, {large.PeakMegabytes:0} MB");
    }
}
