namespace CreditCluster.Cli.Tests;

/// <summary>A job that keeps a thread of this machine busy for some seconds, and its fingerprint from a local run.</summary>
internal static class LongJob
{
    private const double Seconds = 5;

    /// <summary>A trial on a machine that is busy for the moment would make the job end before its first checkpoint.</summary>
    private const long MinPaths = 20_000_000;

    private static readonly Lazy<Task<(string, string)>> Reference = new(async () =>
    {
        var trial = await RunLocallyAsync(Lehman(4_000_000), threads: 1);
        var paths = (long)(4_000_000 * Seconds / (double)trial.Json["run"]["simulationSeconds"]);
        var text = Lehman(Math.Max(paths, MinPaths));
        return (text, (await RunLocallyAsync(text, threads: 2)).Fingerprint);
    });

    public static Task<(string Text, string Fingerprint)> GetAsync() => Reference.Value;

    public static string Lehman(long paths) =>
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "examples/lehman-swaptions.json")).Replace("1000000", $"{paths}");

    public static Task<Ended> RunLocallyAsync(string job, int threads = 1) =>
        RunningProgram.RunAsync(["run", "-", "--json", "--threads", $"{threads}"], job);
}
