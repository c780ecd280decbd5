using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace CreditCluster.Testing;

internal sealed record Ended(int ExitCode, string Output, string Error)
{
    public JsonNode Json => ExitCode is 0 or 3 ? JsonNode.Parse(Output) : throw new InvalidOperationException($"Exit {ExitCode}: {Error}");

    public string Fingerprint => (string)Json["fingerprint"];
}

/// <summary>The built program as a real process. Disposing kills it.</summary>
internal sealed class RunningProgram : IDisposable
{
    private readonly Process process;
    private readonly Task<string> output;
    private readonly StringBuilder error = new();

    /// <param name="environment">Each as NAME=value.</param>
    /// <param name="command">What to start in place of <see cref="Command"/>.</param>
    public RunningProgram(
        IEnumerable<string> arguments, IEnumerable<string> environment = null, string folder = null, string[] command = null)
    {
        command ??= Command;
        var start = new ProcessStartInfo(command[0], [.. command[1..], .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? AppContext.BaseDirectory,
        };
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("CREDITCLUSTER_", StringComparison.Ordinal)).ToList())
            start.Environment.Remove(name);

        foreach (var setting in (environment ?? []).Select(setting => setting.Split('=', 2)))
            start.Environment[setting[0]] = setting[1];

        process = Process.Start(start);
        output = process.StandardOutput.ReadToEndAsync();
        process.ErrorDataReceived += (_, line) =>
        {
            lock (error)
                error.AppendLine(line.Data);
        };
        process.BeginErrorReadLine();
    }

    /// <summary>The program that was built with the tests. It is not precompiled.</summary>
    public static string[] Built => ["dotnet", Path.Combine(AppContext.BaseDirectory, "creditcluster.dll")];

    /// <summary>The program that <c>CREDITCLUSTER_TEST_PROGRAM</c> names, or else <see cref="Built"/>.</summary>
    public static string[] Command { get; set; } =
        Environment.GetEnvironmentVariable("CREDITCLUSTER_TEST_PROGRAM") is { } program ? [program] : Built;

    public long ResidentBytes
    {
        get
        {
            process.Refresh();
            return process.HasExited ? 0 : process.WorkingSet64;
        }
    }

    public StreamWriter Input => process.StandardInput;

    /// <summary>The most memory that the running process has held.</summary>
    public double PeakMegabytes
    {
        get
        {
            process.Refresh();
            return process.PeakWorkingSet64 / 1e6;
        }
    }

    /// <summary>Standard error so far.</summary>
    public string Error
    {
        get
        {
            lock (error)
                return error.ToString().Trim();
        }
    }

    public static async Task<Ended> RunAsync(
        IEnumerable<string> arguments,
        string input = "",
        IEnumerable<string> environment = null,
        string folder = null,
        string[] command = null)
    {
        using var program = new RunningProgram(arguments, environment, folder, command);
        await program.Input.WriteAsync(input);
        program.Input.Close();
        return await program.EndAsync();
    }

    public async Task<Ended> EndAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Eventually.Patience);
        return new Ended(process.ExitCode, await output, Error);
    }

    /// <param name="name">Such as INT or STOP.</param>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {process.Id.ToString(CultureInfo.InvariantCulture)}"]);
        kill.WaitForExit();
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }
}
