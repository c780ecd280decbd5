using static CreditCluster.Testing.RunningProgram;

namespace CreditCluster.Cli.Tests;

public sealed class ReportTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("missing/report.html", "its folder does not exist")]
    [InlineData("report.pdf", "must end in .html")]
    public async Task A_path_that_cannot_be_written_is_refused_before_the_job_runs(string path, string cause)
    {
        var ended = await RunAsync(["run", "-", "--report", folder[path]], EndlessJob.Text);

        Assert.Equal(2, ended.ExitCode);
        Assert.Contains(cause, ended.Error);
    }

    [Fact]
    public async Task A_name_too_long_for_the_file_system_is_refused_before_the_job_runs()
    {
        var ended = await RunAsync(["run", "-", "--report", folder[new string('n', 300) + ".html"]], EndlessJob.Text);

        Assert.Equal(2, ended.ExitCode);
        Assert.Contains("too long", ended.Error);
    }

    [Fact]
    public async Task A_large_book_is_summed_up_in_a_small_page()
    {
        var rows = Enumerable.Range(0, 100_000).Select(i => $"T{i},bond,1,{i % 2}");
        File.WriteAllLines(folder["trades.csv"], rows.Prepend("id,type,maturity,notional"));
        folder.Write(
            "job.json", """{ "discount": { "rate": 0 }, "issuers": [ { "id": "X", "hazard": 0 } ], "trades": { "file": "trades.csv" } }""");

        await RunAsync(["run", "job.json", "--out", "all.csv", "--report", "report.html"], folder: folder.Path);

        var page = File.ReadAllText(folder["report.html"]);
        Assert.InRange(page.Length, 1, 500_000);
        Assert.All(
            [">50,000<", "first 200 of 100,000 trades", "--out results.csv", "and 99,960 more"], part => Assert.Contains(part, page));
    }

    [Fact]
    public async Task A_flat_curve_is_drawn_flat_and_what_is_left_out_or_assumed_is_said()
    {
        folder.Write("names.csv", "id,5Y,rating\n" + string.Concat(Enumerable.Range(0, 7).Select(i => $"N{i},180bp,BB\n")));
        folder.Write("job.json", """
            { "discount": { "rate": 0 }, "issuers": { "file": "names.csv" },
              "trades": [ { "id": "t", "type": "survival", "issuer": "*", "maturity": 5 } ] }
            """);

        await RunAsync(["run", "job.json", "--report", "report.html"], folder: folder.Path);

        // The hazard is 180 bp over a loss of 60%, so its axis has ticks on both sides of 3%.
        var page = File.ReadAllText(folder["report.html"]);
        Assert.All(
            [">2.8<", ">3.2<", "Of 7 issuers, the first 6", "rating", "<h1>job.json", "7 of 7"], part => Assert.Contains(part, page));
    }

    [Fact]
    public async Task A_job_that_failed_whole_has_a_report_of_its_errors()
    {
        const string Job = """
            { "discount": { "rate": 0 }, "issuers": [ { "id": "X", "quotes": [ { "maturity": 1, "spreadBp": null } ] } ],
              "trades": [ { "id": "t", "type": "survival", "maturity": 1 } ] }
            """;

        Assert.Equal(3, (await RunAsync(["run", "-", "--report", folder["report.html"]], Job)).ExitCode);
        Assert.Contains("all its quotes are missing", File.ReadAllText(folder["report.html"]));
    }
}
