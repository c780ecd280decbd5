using System.Diagnostics;

namespace CreditCluster.Benchmarks;

/// <summary>A large book from CSV files to each format of a result, as whole processes on two threads.</summary>
internal static class FormatsBenchmark
{
    private const int Rounds = 11;

    private static readonly string[] Formats = ["json", "parquet", "xlsx"];

    /// <param name="job">The book's job file; null for a <see cref="LargeBook"/>.</param>
    public static async Task RunAsync(string job)
    {
        using var ownBook = job is null ? LargeBook.Write(LargeBook.Issuers) : null;
        using var folder = new ScratchFolder();
        var runs = Formats.ToDictionary(format => format, _ => new List<Measured>());
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var format in Formats)
            {
                string[] arguments = ["run", job ?? ownBook["job.json"], "--threads", "2", "--out", folder[$"result.{format}"]];
                runs[format].Add(await Product.MeasureAsync(new ProcessStartInfo(RunningProgram.Command[0], arguments)));
            }
        }

        var jsonSeconds = runs["json"].ConvertAll(run => run.Seconds);
        foreach (var format in Formats)
        {
            var seconds = runs[format].ConvertAll(run => run.Seconds);
            var peak = runs[format].Max(run => run.PeakMegabytes);
            var size = new FileInfo(folder[$"result.{format}"]).Length / 1e6;
            var ratio = seconds.Over(jsonSeconds).Spread();
            Console.WriteLine($"{format}: {seconds.Spread()} s, over JSON {ratio}; peak {peak:0} MB; file {size:0.0} MB");
        }
    }
}
