using System.Diagnostics;
using System.Text.Json.Nodes;

namespace CreditCluster.Benchmarks;

internal sealed record Measured(string Output, double Seconds, double PeakMegabytes)
{
    /// <summary>The processor time of all its threads; NaN except on Linux.</summary>
    public double ProcessorSeconds { get; init; }

    public JsonNode Json => JsonNode.Parse(Output);

    public double StepsPerSecond => (double)Json["run"]["pathSteps"] / (double)Json["run"]["simulationSeconds"];
}

/// <summary>The program that is measured.</summary>
internal sealed class Product(string path)
{
    public static async Task<Measured> MeasureAsync(ProcessStartInfo start, string input = "")
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        var processorBefore = EndedChildrenSeconds();
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start);
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        await process.StandardInput.WriteAsync(input);
        process.StandardInput.Close();

        var peak = 0L;
        var exit = process.WaitForExitAsync();
        while (await Task.WhenAny(exit, Task.Delay(20)) != exit)
            peak = Math.Max(peak, PeakBytes(process));

        return process.ExitCode == 0
            ? new Measured(await output, clock.Elapsed.TotalSeconds, peak / 1e6)
            {
                ProcessorSeconds = EndedChildrenSeconds() - processorBefore,
            }
            : throw new InvalidOperationException($"{start.FileName} exited with {process.ExitCode}: {await error}");
    }

    /// <param name="disabled">An instruction set to switch off, such as AVX2.</param>
    public Task<Measured> RunAsync(string job, int threads, string disabled = null)
    {
        var start = new ProcessStartInfo(path, ["run", "-", "--json", "--threads", $"{threads}"]);
        if (disabled is not null)
            start.Environment[$"DOTNET_Enable{disabled}"] = "0";

        return MeasureAsync(start, job);
    }

    /// <summary>The user and system time of this process's children that have ended: fields 16 and 17 in proc(5).</summary>
    private static double EndedChildrenSeconds()
    {
        const double TicksPerSecond = 100;
        if (!OperatingSystem.IsLinux())
            return double.NaN;

        var fieldsFromThird = File.ReadAllText("/proc/self/stat").Split(") ")[^1].Split(' ');
        return (long.Parse(fieldsFromThird[13]) + long.Parse(fieldsFromThird[14])) / TicksPerSecond;
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
