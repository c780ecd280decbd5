using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using CreditCluster.Cli.Shell;
using CreditCluster.Jobs.Results;
using CreditCluster.Reports;
using static CreditCluster.Testing.RunningProgram;

namespace CreditCluster.Cli.Tests;

/// <summary>Each example as a newcomer meets it: from <c>new</c> in an empty folder to a report.</summary>
public sealed class ExampleTests : IDisposable
{
    /// <summary>A pattern of its output, the code of its warnings if it has any, and the title of one of its plots.</summary>
    private static readonly Dictionary<string, (string Row, string Warning, string Plot)> Expected = new()
    {
        ["basket-affine"] = (@"10 models calibrated and 4 trades", "", "Market and model spreads"),
        ["basket-bessel"] = (@"10 models calibrated and 4 trades", "", "Hazard rate"),
        ["basket-copula"] = (@"valueAtRisk +0\.39", "", "Loss distribution"),
        ["black"] = (@"impliedVol +0.5\n", "", "Survival"),
        ["correlated-rates"] = (@"short rate +meanReversion +0.(1|0999)", "", "Convergence"),
        ["cva"] = (@"7 trades and 3 netting sets valued", "", "Exposure: wrong-way"),
        ["default-correlation"] = (@"correlation +0\.213404", "", "Survival"),
        ["desk"] = (@"5,500,930\.89", "", "Hazard rate"),
        ["desk-book"] = (@"carry +pv +-[\d,.]+ +analytic\n", "", "Market and model spreads"),
        ["hull-white"] = (@"zero +pv +0\.55470228 +analytic", "the chance of a negative intensity reaches 2.35%", "Convergence"),
        ["index-options"] = (@"quotedSpreadBp +52\.0387", "", "Market and model smile of IG36"),
        ["index-tranches"] = (@"upfrontPercent +10\.34", "[arbitrage]", "Base correlations of iTraxx"),
        ["jcir-calibration"] = (@"maxVolError +0.00", "", "Smile"),
        ["jcir-cross-fit"] = (@"meanReversion +0\.19", "[onBound]", "Market and model spreads"),
        ["jcir-smiles"] = (@"100%/model-4 +pv +0.00645596", "[feller]", "Smile"),
        ["jump-square-root"] = (@"bermudan +pv +[0-9.]+ +[0-9.]+ +pde", "[noImpliedVol]", "Hazard rate"),
        ["lehman-swaptions"] = (@"payer-241 +pv +0\.00382", "", "Shift"),
        ["leveraged-note"] = (@"fairLeverage +(2\.99|3\.0[01])", "", "Convergence"),
        ["leveraged-note-no-jumps"] = (@"fairLeverage +4\.4", "", "Convergence"),
        ["passage-figures"] = (@"55 trades valued", "", "Hazard rate"),
        ["passage-table-2"] = (@"5Y/level -2 +probability +0\.657652", "", "Survival"),
        ["quoted-spread"] = (@"accrued +23,888.889", "", "Hazard rate"),
        ["recovery-conventions"] = (@"fairStrike +0.33333333", "", "Survival"),
        ["spread-scenarios"] = (@"quantiles +259 rows", "", "5Y spread"),
        ["tranches"] = (@"5 trades valued", "", "Loss distribution"),
        ["value-at-risk"] = (@"valueAtRisk +39,6", "", "Profit"),
    };

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Names => [.. Example.All.Keys];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public async Task It_is_written_gives_its_reference_values_and_is_reported(string name)
    {
        var (row, warning, plot) = Expected[name];
        var written = await RunAsync(["new", name], folder: folder.Path);
        var suggested = written.Output.Trim().Split("creditcluster ")[1].Split(' ');
        var ended = await RunAsync([.. suggested, "--out", "result.json"], folder: folder.Path);

        Assert.Equal((0, warning == ""), (ended.ExitCode, ended.Error == ""));
        Assert.Contains(warning, ended.Error);
        Assert.Matches(row, ended.Output.ReplaceLineEndings("\n"));
        Assert.Contains($"<figcaption>{plot}", File.ReadAllText(folder["report.html"]));

        var result = JsonNode.Parse(File.ReadAllText(folder["result.json"]));
        Assert.All(ExampleValues.ByName[name], value => value.AssertHeldBy(result));
        AssertThatItsWorkbookHasEveryNumber(File.ReadAllBytes(folder["result.json"]));
    }

    [Fact]
    public async Task Without_a_name_they_are_listed_and_a_wrong_one_gets_advice()
    {
        Assert.Contains("Lehman Brothers swaptions", (await RunAsync(["new"])).Output);
        Assert.Contains("did you mean \"tranches\"", (await RunAsync(["new", "tranche"])).Error);
    }

    [Fact]
    public async Task A_file_that_is_there_is_never_overwritten()
    {
        folder.Write("black.json", "mine");

        Assert.Equal(2, (await RunAsync(["new", "black"], folder: folder.Path)).ExitCode);
        Assert.Equal("mine", File.ReadAllText(folder["black.json"]));
    }

    private static void AssertThatItsWorkbookHasEveryNumber(byte[] json)
    {
        using var file = new MemoryStream();
        ResultFormat.All.Single(format => format.Extension == ".xlsx").Write(ResultDocument.Parse(json), file);
        using var workbook = new ZipArchive(file);
        var written = workbook.Entries
            .Where(entry => entry.FullName.StartsWith("xl/worksheets/", StringComparison.Ordinal))
            .SelectMany(sheet => XDocument.Load(sheet.Open()).Descendants().Where(element => element.Name.LocalName == "v"))
            .Select(number => (double)number)
            .ToHashSet();

        var reader = new Utf8JsonReader(json);
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.PropertyName && reader.ValueTextEquals("formatVersion"))
                reader.Skip();
            else if (reader.TokenType == JsonTokenType.Number)
                Assert.Contains(reader.GetDouble(), written);
        }
    }
}
