using System.Diagnostics;

namespace CreditCluster.Benchmarks;

/// <summary>A large book's historical value at risk from CSV files to a JSON file, as whole processes.</summary>
internal static class HistoryBenchmark
{
    private const int Rounds = 3, Days = 250;

    /// <param name="job">The job file of a book with 250 days of history; null for a <see cref="LargeBook"/>.</param>
    /// <param name="peer">A program that prints QuantLib's time for that job; null to leave it out.</param>
    public static async Task RunAsync(string job, string peer)
    {
        using var own = LargeBook.WriteWithHistory(LargeBook.Issuers, Days);
        job ??= own["job.json"];
        List<double> seconds = [], peerSeconds = [];
        for (var round = 0; round < Rounds; round++)
        {
            seconds.Add(await ReportRunAsync("the book", job));
            if (peer is not null)
                peerSeconds.Add(await BookBenchmark.PeerSecondsAsync(peer));
        }

        if (peer is not null)
            Console.WriteLine($"QuantLib: {peerSeconds.Spread()} s; over our processor time: {peerSeconds.Over(seconds).Spread()}");

        await ReportGrowthAsync(own["job.json"]);
        await ReportWorkersAsync("swaps", job);
        using var options = LargeBook.WriteWithHistory(issuers: 40, Days, withOptions: true);
        await ReportWorkersAsync("options", options["job.json"]);
    }

    private static async Task ReportGrowthAsync(string job)
    {
        var seconds = await ReportRunAsync($"{LargeBook.Issuers} issuers, {Days} days", job);
        (int, int)[] sizes = [(LargeBook.Issuers, 2 * Days), (LargeBook.Issuers, 4 * Days), (2 * LargeBook.Issuers, Days)];
        foreach (var (issuers, days) in sizes)
        {
            using var larger = LargeBook.WriteWithHistory(issuers, days);
            var longer = await ReportRunAsync($"{issuers} issuers, {days} days", larger["job.json"]);
            Console.WriteLine($"  {longer / seconds:0.00} times as long");
        }
    }

    /// <returns>The seconds of processor time.</returns>
    private static async Task<double> ReportRunAsync(string name, string job)
    {
        using var folder = new ScratchFolder();
        var run = await Product.MeasureAsync(new ProcessStartInfo(RunningProgram.Command[0], ["run", job, "--out", folder["result.json"]]));
        Console.WriteLine($"{name}: {run.ProcessorSeconds:0.0} s of processor time, {run.Seconds:0.0} s in all, {run.PeakMegabytes:0} MB");
        return run.ProcessorSeconds;
    }

    /// <summary>Compares a coordinator that has two workers of one thread with one that has a single worker.</summary>
    private static async Task ReportWorkersAsync(string name, string job)
    {
        using var cluster = new ProcessCluster();
        var coordinator = cluster.Coordinator();
        List<(List<double> Whole, List<double> Stages)> times = [];
        HashSet<string> fingerprints = [];
        for (var workers = 1; workers <= 2; workers++)
        {
            cluster.Worker(coordinator.Address);
            await Eventually.HoldsAsync(async () => await coordinator.Api.WorkersAsync() == workers);

            // The first submission warms the nodes up, and is not counted.
            List<Measured> submissions = [];
            for (var round = 0; round <= Rounds; round++)
            {
                string[] arguments = ["submit", job, "--wait", "--json", "--server", coordinator.Api.Url];
                submissions.Add(await Product.MeasureAsync(new ProcessStartInfo(RunningProgram.Command[0], arguments)));
            }

            fingerprints.UnionWith(submissions.Select(each => (string)each.Json["fingerprint"]));
            var counted = submissions[1..];
            times.Add((counted.ConvertAll(each => each.Seconds), counted.ConvertAll(each => (double)each.Json["run"]["seconds"])));
            Console.WriteLine($"{name}, {workers} workers: submit {times[^1].Whole.Spread()} s, its stages {times[^1].Stages.Spread()} s");
        }

        if (fingerprints.Count > 1)
            throw new InvalidOperationException("The fingerprints differ.");

        Console.WriteLine($"  two over one: submit {times[1].Whole.Over(times[0].Whole).Spread()}");
        Console.WriteLine($"  two over one: its stages {times[1].Stages.Over(times[0].Stages).Spread()}");
        Console.WriteLine($"  coordinator {coordinator.Process.PeakMegabytes:0} MB");
    }
}
