using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace CreditCluster.Benchmarks;

/// <summary>A large book from CSV files to a JSON file, as whole processes: on two threads, and on a cluster.</summary>
internal static partial class BookBenchmark
{
    private const int Rounds = 5, TenfoldRounds = 3;

    /// <param name="job">The book's job file; null for a <see cref="LargeBook"/>.</param>
    /// <param name="tenfold">That of a book ten times as large; null for a <see cref="LargeBook"/>.</param>
    /// <param name="peer">A program that prints QuantLib's time for the book; null to leave it out.</param>
    public static async Task RunAsync(string job, string tenfold, string peer)
    {
        using var ownBook = job is null ? LargeBook.Write(LargeBook.Issuers) : null;
        var seconds = await MeasureAsync("the book", job ?? ownBook["job.json"], Rounds, peer);

        using var ownTenfold = tenfold is null ? LargeBook.Write(10 * LargeBook.Issuers) : null;
        var tenfoldSeconds = await MeasureAsync("ten times the book", tenfold ?? ownTenfold["job.json"], TenfoldRounds, peer: null);
        Console.WriteLine($"ten times the book over the book: run {tenfoldSeconds.Run / seconds.Run:0.0}");
        Console.WriteLine($"ten times the book over the book: submit {tenfoldSeconds.Submit / seconds.Submit:0.0}");
    }

    /// <summary>Compares the values of a tenth of the <see cref="LargeBook"/> with those of QuantLib's ISDA engine.</summary>
    public static async Task CompareValuesAsync(string python)
    {
        using var book = LargeBook.Write(LargeBook.Issuers / 10);
        var script = Path.Combine(AppContext.BaseDirectory, "quantlib_book.py");
        var ours = (await Measure("run", book["job.json"], "--json")).Json["trades"];
        var theirs = (await Product.MeasureAsync(new ProcessStartInfo(python, [script, book.Path]))).Json.AsObject();
        double Gap(string measure) => theirs.Max(t => Math.Abs((double)t.Value[measure] - (double)ours[t.Key][measure]["value"]));
        Console.WriteLine($"largest differences on 10 million: pv {Gap("pv"):0.00}, cs01 {Gap("cs01"):0.00}");
    }

    /// <returns>The median seconds.</returns>
    private static async Task<(double Run, double Submit)> MeasureAsync(string name, string job, int rounds, string peer)
    {
        using var cluster = new ProcessCluster();
        var (coordinator, workers) = await ClusterBenchmark.StartAsync(cluster);
        var result = cluster.Folder["result.json"];
        List<Measured> runs = [], submissions = [];
        List<double> peerSeconds = [];
        for (var round = 0; round < rounds; round++)
        {
            runs.Add(await Measure("run", job, "--threads", "2", "--out", result));
            submissions.Add(await Measure("submit", job, "--wait", "--server", coordinator.Api.Url, "--out", result));
            if (peer is not null)
                peerSeconds.Add(await PeerSecondsAsync(peer));
        }

        if (runs.Concat(submissions).Select(each => Fingerprint().Match(each.Output).Value).Distinct().ToList() is not [not ""])
            throw new InvalidOperationException("The fingerprints differ.");

        var runSeconds = runs.ConvertAll(each => each.Seconds);
        var submitSeconds = submissions.ConvertAll(each => each.Seconds);
        Console.WriteLine($"{name}, run: {runSeconds.Spread()} s, {runs.Max(each => each.PeakMegabytes):0} MB");
        Console.WriteLine($"{name}, submit: {submitSeconds.Spread()} s, {submissions.Max(each => each.PeakMegabytes):0} MB");
        Console.WriteLine($"  coordinator {coordinator.Process.PeakMegabytes:0} MB");
        Console.WriteLine($"  worker {workers.Max(worker => worker.Process.PeakMegabytes):0} MB");
        Console.WriteLine($"  submit over run: {submitSeconds.Over(runSeconds).Spread()}");
        if (peer is not null)
            Console.WriteLine($"  QuantLib: {peerSeconds.Spread()} s; over run: {peerSeconds.Over(runSeconds).Spread()}");

        return (runSeconds.Median(), submitSeconds.Median());
    }

    private static Task<Measured> Measure(params string[] arguments) =>
        Product.MeasureAsync(new ProcessStartInfo(RunningProgram.Command[0], arguments));

    public static async Task<double> PeerSecondsAsync(string peer)
    {
        var printed = (await Product.MeasureAsync(new ProcessStartInfo(peer))).Output;
        return double.Parse(PeerSeconds().Match(printed).Groups[1].Value, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex("sha256:[0-9a-f]+")]
    private static partial Regex Fingerprint();

    [GeneratedRegex("quantlib_seconds=([0-9.]+)")]
    private static partial Regex PeerSeconds();
}
