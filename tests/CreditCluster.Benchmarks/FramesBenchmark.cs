using System.Diagnostics;

namespace CreditCluster.Benchmarks;

/// <summary>A large book through the Python package, from DataFrames to DataFrames, beside the program from files to a file.</summary>
internal static class FramesBenchmark
{
    private const int Rounds = 7;

    /// <param name="job">A job file whose issuers and trades are CSV files; null for a <see cref="LargeBook"/>.</param>
    public static async Task RunAsync(string python, string job)
    {
        using var ownBook = job is null ? LargeBook.Write(LargeBook.Issuers) : null;
        using var folder = new ScratchFolder();
        var jobFile = job ?? ownBook["job.json"];
        var program = RunningProgram.Command[0];
        var script = new ProcessStartInfo(python, [Path.Combine(AppContext.BaseDirectory, "frames_book.py"), jobFile]);
        script.Environment["PYTHONPATH"] = Path.Combine(AppContext.BaseDirectory, "python");
        script.Environment["CREDITCLUSTER"] = program;

        List<Measured> runs = [];
        List<Measured> scripts = [];
        for (var round = 0; round < Rounds; round++)
        {
            runs.Add(await Product.MeasureAsync(new ProcessStartInfo(program, ["run", jobFile, "--out", folder["result.json"]])));
            scripts.Add(await Product.MeasureAsync(script));
            if (!runs[^1].Output.Contains((string)scripts[^1].Json["fingerprint"], StringComparison.Ordinal))
                throw new InvalidOperationException("The fingerprints differ.");
        }

        var runSeconds = runs.ConvertAll(each => each.Seconds);
        var frameSeconds = scripts.ConvertAll(each => (double)each.Json["seconds"]);
        Console.WriteLine($"run: {runSeconds.Spread()} s");
        Console.WriteLine($"DataFrames, pandas {scripts[0].Json["pandas"]}: {frameSeconds.Spread()} s");
        Console.WriteLine($"  Python's process {scripts.Max(each => each.PeakMegabytes):0} MB");
        Console.WriteLine($"  DataFrames over run: {frameSeconds.Over(runSeconds).Spread()}");
    }
}
