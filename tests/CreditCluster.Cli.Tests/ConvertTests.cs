using System.Text.RegularExpressions;
using static CreditCluster.Testing.RunningProgram;

namespace CreditCluster.Cli.Tests;

public sealed class ConvertTests : IDisposable
{
    private const string Job = """
        {
          "discount": { "rate": 0.03 },
          "issuers": [ { "id": "X", "quotes": [ { "maturity": 5, "spreadBp": 100 } ] } ],
          "trades": [ { "id": "a", "type": "cds", "maturity": 5 }, { "id": "b", "type": "cds", "issuer": "GONE", "maturity": 5 } ],
          "onInvalid": "skip"
        }
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_saved_result_gives_the_files_of_its_run_but_only_with_its_own_job()
    {
        folder.Write("job.json", Job);
        folder.Write("other.json", Job.Replace("\"a\"", "\"c\""));
        var run = await InFolderAsync("run job.json --json --out run.csv --report run.html");
        folder.Write("result.json", run.Output);

        var converted = await InFolderAsync("convert result.json --out again.csv --report again.html --job job.json");
        var refused = await InFolderAsync("convert result.json --report other.html --job other.json");

        Assert.Equal((3, 0, 2), (run.ExitCode, converted.ExitCode, refused.ExitCode));
        Assert.Equal(File.ReadAllBytes(folder["run.csv"]), File.ReadAllBytes(folder["again.csv"]));
        Assert.Equal(WithoutTime("run.html"), WithoutTime("again.html"));
        Assert.Equal("error: --job other.json is not the job of result.json: only the result has trade \"a\"", refused.Error);
        Assert.DoesNotContain("other.html", folder.Names);
    }

    [Fact]
    public async Task A_report_needs_the_job()
    {
        var ended = await InFolderAsync("convert result.json --report report.html");

        Assert.Equal(2, ended.ExitCode);
        Assert.Contains("--report needs --job", ended.Error);
    }

    private Task<Ended> InFolderAsync(string line) => RunAsync(line.Split(' '), folder: folder.Path);

    private string WithoutTime(string report) => Regex.Replace(File.ReadAllText(folder[report]), @"\d{4}-\d\d-\d\d \d\d:\d\d", "");
}
