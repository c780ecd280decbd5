using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using static CreditCluster.Testing.RunningProgram;

namespace CreditCluster.Cli.Tests;

public sealed class RunTests : IDisposable
{
    private const string Lehman = "examples/lehman-swaptions.json";

    private const string Book = """
        {
          "discount": { "rate": 0 },
          "issuers": [ { "id": "X", "hazard": 0 } ],
          "trades": [
            { "id": "=A1", "type": "bond", "maturity": 1, "notional": -2.5 },
            { "id": "a, \"b\"", "type": "survival", "maturity": 1 }
          ]
        }
        """;

    private static readonly string LehmanText = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, Lehman));

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_Lehman_example_matches_an_independent_pricer()
    {
        var trades = (await RunAsync(["run", Lehman, "--json"])).Json["trades"];

        // From an independent semi-analytic pricer.
        foreach (var (id, expected) in new[] { ("receiver-217", 0.0006336811), ("payer-241", 0.0038272476), ("payer-313", 0.0003434410) })
        {
            var error = (double)trades[id]["pv"]["stdError"];
            Assert.InRange(error, 1e-8, 2e-7);
            Assert.Equal(expected, (double)trades[id]["pv"]["value"], 4 * error);
        }
    }

    [Fact]
    public async Task One_job_has_one_fingerprint_on_any_threads_batches_and_instruction_set()
    {
        var job = folder.Write("job.json", LehmanText.Replace("1000000", "5003"));
        var expected = (await RunAsync(["run", job, "--json", "--threads", "1"])).Fingerprint;

        Assert.Equal(expected, (await RunAsync(["run", job, "--json", "--threads", "5", "--batch-paths", "1e3"])).Fingerprint);
        foreach (var (setting, widest) in new[] { ("AVX512", 256), ("AVX2", 128), ("HWIntrinsic", 128) })
        {
            var narrowed = await RunAsync(["run", job, "--json"], environment: [$"DOTNET_Enable{setting}=0"]);
            Assert.Equal(expected, narrowed.Fingerprint);
            Assert.InRange((int)narrowed.Json["run"]["vectorBits"], 128, widest);
        }
    }

    /// <summary>The copula's paths and the recursions have vector code of their own.</summary>
    [Theory]
    [InlineData("basket-copula.json", "monteCarlo")]
    [InlineData("basket-affine.json", "analytic")]
    public async Task A_basket_has_one_fingerprint_with_and_without_wide_vectors(string example, string method)
    {
        var job = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "examples", example))
            .Replace("\"trades\"", $$""" "method": { "type": "{{method}}", "paths": 5003 }, "trades" """);

        var widest = await RunAsync(["run", "-", "--json"], job);
        var narrowest = await RunAsync(["run", "-", "--json"], job, environment: ["DOTNET_EnableAVX2=0"]);

        Assert.Equal(0, widest.ExitCode);
        Assert.Equal(widest.Fingerprint, narrowest.Fingerprint);
    }

    [SkippableFact]
    public async Task A_run_whose_events_are_no_longer_read_cancels_itself()
    {
        Skip.If(OperatingSystem.IsWindows(), "The pipe is watched on other systems only.");
        var job = folder.Write("job.json", LongJob.Lehman(10_000_000_000));
        var start = new ProcessStartInfo(Command[0], [.. Command[1..], "run", job, "--events", "--threads", "1"])
        {
            RedirectStandardError = true,
        };
        using var process = Process.Start(start);
        try
        {
            Assert.StartsWith("{\"progress\":", await process.StandardError.ReadLineAsync());
            process.StandardError.Close();

            await Eventually.HoldsAsync(() => Task.FromResult(process.HasExited));
            Assert.Equal(130, process.ExitCode);
        }
        finally
        {
            process.Kill();
        }
    }

    [Fact]
    public async Task A_job_on_standard_input_gives_a_table_and_a_csv_file_in_which_ids_stay_text()
    {
        var ended = await RunAsync(["run", "-", "--out", folder["result.CSV"]], Book);

        Assert.Equal((0, ""), (ended.ExitCode, ended.Error));
        Assert.Matches(@"=A1 +pv +-2\.5", ended.Output);
        Assert.Equal(
            [
                "trade,measure,value,stdError,issuer,code,message,method,gridError",
                "'=A1,pv,-2.5,,,,,analytic,",
                "\"a, \"\"b\"\"\",probability,1,,,,,analytic,",
            ],
            File.ReadAllLines(folder["result.CSV"]));
        Assert.Equal(["result.CSV"], folder.Names);
    }

    [Fact]
    public async Task One_run_writes_several_files_whose_extensions_may_be_in_any_case()
    {
        string[] names = ["a.JSON", "b.Xlsx", "c.PARQUET"];
        var ended = await RunAsync(["run", .. names.SelectMany(name => new[] { "--out", folder[name] }), "-"], Book);

        Assert.Equal((0, ""), (ended.ExitCode, ended.Error));
        Assert.Equal(names, folder.Names.Order());
        Assert.Equal(["{\n", "PK", "PA"], names.Select(name => File.ReadAllText(folder[name])[..2]));
    }

    [Fact]
    public async Task A_partial_result_is_written_and_exits_with_3()
    {
        var job = Book.Replace("\"hazard\": 0", "\"hazard\": 5000").Replace("\"type\": \"survival\"", "\"type\": \"cds\", \"start\": 0.5");

        var ended = await RunAsync(["run", "-", "--out", folder["result.json"]], job);

        Assert.Equal(3, ended.ExitCode);
        Assert.Contains("[notFinite]", ended.Error);
        Assert.Equal("partial", (string)JsonNode.Parse(File.ReadAllText(folder["result.json"]))["status"]);
    }

    [Fact]
    public async Task The_cross_fit_finds_the_papers_table_3_and_saves_it_for_a_spreadsheet()
    {
        var ended = await RunAsync(["run", "examples/jcir-cross-fit.json", "--out", folder["fit.csv"]]);
        var rows = File.ReadLines(folder["fit.csv"]).Select(line => line.Split(',')).Where(row => row[4] == "without-jumps").ToList();
        double Fitted(string name) => double.Parse(rows.Single(row => row[1] == name)[2], CultureInfo.InvariantCulture);

        Assert.Equal(0, ended.ExitCode);
        Near.Relative(0.1956, Fitted("meanReversion"), 0.01);
        Near.Relative(0.065, Fitted("longRunMean"), 0.01);
    }

    [Fact]
    public async Task Validate_says_what_would_run()
    {
        var ended = await RunAsync(["validate", Lehman]);

        Assert.Equal(0, ended.ExitCode);
        Assert.Contains("3 trades by Monte Carlo: 1,000,000 paths, 52 steps a year, scheme qe, seed 42", ended.Output);
    }

    [Theory]
    [InlineData("run missing.json", "missing.json: there is no such file")]
    [InlineData("run examples", "is a folder")]
    [InlineData("validate -", "standard input: is empty")]
    [InlineData("run", "missing")]
    [InlineData("run --jsn", "did you mean \"--json\"?")]
    [InlineData("rnu job.json", "did you mean \"run\"?")]
    [InlineData($"run {Lehman} --thread 2", "did you mean \"--threads\"?")]
    [InlineData($"run {Lehman} --threads 0", "--threads must be a whole number")]
    [InlineData($"run {Lehman} --out result.txt", "must end in .json, .csv, .xlsx or .parquet")]
    [InlineData($"run {Lehman} --out result.xlsx --out ./result.xlsx", "is the same file as --out result.xlsx")]
    [InlineData($"run {Lehman} --out nowhere/result.json", "its folder does not exist")]
    [InlineData($"run {Lehman} --out {Lehman}", "would overwrite the job")]
    [InlineData("run examples/desk-book/job.json --out examples/desk-book/trades.csv", "would overwrite a file that the job reads")]
    public async Task Bad_usage_exits_with_2_and_no_stack_trace(string command, string message)
    {
        var ended = await RunAsync(command.Split(' '));

        Assert.Equal((2, ""), (ended.ExitCode, ended.Output));
        Assert.Contains(message, ended.Error);
        Assert.DoesNotContain("   at ", ended.Error);
    }

    [SkippableFact]
    public async Task An_interrupted_run_exits_with_130_and_leaves_the_old_result()
    {
        Skip.If(OperatingSystem.IsWindows(), "It needs POSIX signals.");
        var result = folder.Write("result.json", "old");
        using var program = new RunningProgram(["run", "-", "--out", result]);

        // This is more than a pipe holds, so once it is written the program is reading, and its handlers are in place.
        await program.Input.WriteAsync(LehmanText.Replace("1000000", "1e12") + new string(' ', 1 << 21));
        program.Input.Close();
        await Task.Delay(TimeSpan.FromSeconds(1));
        program.Signal("TERM");

        var ended = await program.EndAsync();
        Assert.Equal((130, "", "cancelled"), (ended.ExitCode, ended.Output, ended.Error));
        Assert.Equal("old", File.ReadAllText(result));
        Assert.Equal(["result.json"], folder.Names);
    }
}
