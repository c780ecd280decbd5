using System.Text;
using System.Text.Json.Nodes;
using CreditCluster.Cli.Commands;
using CreditCluster.Cli.Output;
using CreditCluster.Jobs.Comparison;
using CreditCluster.Jobs.Results;
using static CreditCluster.Testing.RunningProgram;

namespace CreditCluster.Cli.Tests;

public sealed class DiffTests
{
    private const string Old = """
        { "formatVersion": 1, "status": "succeeded", "issuers": {}, "warnings": [], "errors": [], "fingerprint": "sha256:0",
          "trades": { "a": { "pv": { "value": 200, "stdError": 3 } }, "b": { "pv": { "value": 7 } } } }
        """;

    private const string New = """
        { "formatVersion": 1, "status": "partial", "issuers": {}, "warnings": [], "fingerprint": "sha256:1",
          "errors": [ { "code": "noHazard", "trade": "b", "message": "too\nhigh" } ],
          "trades": { "a": { "pv": { "value": 210, "stdError": 4 } }, "\u001b[2J": { "pv": { "value": 1000 } } } }
        """;

    [Fact]
    public async Task The_exit_code_tells_within_from_beyond_and_both_from_a_bad_file()
    {
        using var folder = new ScratchFolder();
        var old = folder.Write("old.json", Old);
        var moved = Old.Replace("200", "201");

        Assert.Equal(0, (await RunAsync(["diff", old, "-", "--tolerance", "1"], moved)).ExitCode);
        Assert.Equal(1, (await RunAsync(["diff", old, "-"], moved)).ExitCode);
        Assert.Equal(2, (await RunAsync(["diff", old, "-"], moved[..100])).ExitCode);
    }

    [Theory]
    [InlineData("--tolerance", "-1")]
    [InlineData("--tolerance", "1,5")]
    [InlineData("--relative", "NaN")]
    [InlineData("--relative", "-1%")]
    [InlineData("--std-errors", "Infinity")]
    public void A_tolerance_that_is_no_finite_number_from_zero_up_is_refused(string option, string value)
    {
        var error = Assert.Single(new DiffCommand().Parse(["old.json", "new.json", option, value]).Errors);

        Assert.Equal($"{option} must be a number from 0 up, not \"{value}\"", error.Message);
    }

    [Theory]
    [InlineData("0.025")]
    [InlineData("2.5%")]
    public void A_relative_tolerance_is_a_fraction_or_a_percentage(string value) =>
        Assert.Equal(0.025, new DiffCommand().Parse(["old.json", "new.json", "--relative", value]).GetValue<double?>("--relative"));

    [Fact]
    public void The_tables_list_what_moved_with_control_characters_escaped() => Assert.Equal(
        """
        trade       change      pv
        b           fails        7   too\u000ahigh [noHazard]
        \u001b[2J   came     1,000

        trade   measure   old   new   change   relative   std errors
        a       pv        200   210   +10.00     +5.00%        +2.00

        of      measure         compared   changed   beyond tolerance
        trade   pv, simulated          1         1                  1

        not within tolerance: 1 trade failed; 1 trade came; 1 of 1 number changed, 1 beyond the tolerance

        """,
        Written((difference, stream) => DifferenceTables.Write(difference, maxListed: 5, stream)),
        ignoreLineEndingDifferences: true);

    [Fact]
    public void The_JSON_has_the_keys_of_the_manual()
    {
        var expected = JsonNode.Parse("""
            { "within": false, "errors": [],
              "old": { "status": "succeeded", "fingerprint": "sha256:0" }, "new": { "status": "partial", "fingerprint": "sha256:1" },
              "items": [ { "section": "trade", "id": "b", "kind": "fails", "pv": 7, "code": "noHazard", "message": "too\nhigh" },
                         { "section": "trade", "id": "\u001b[2J", "kind": "came", "pv": 1000 } ],
              "measures": [ { "section": "trade", "measure": "pv", "simulated": true,
                              "compared": 1, "changed": 1, "beyond": 1, "came": 0, "went": 0,
                              "largest": [ { "id": "a", "measure": "pv", "old": 200, "new": 210,
                                             "change": 10, "relative": 0.05, "stdErrors": 2, "within": false } ] } ] }
            """);
        var written = Written(DifferenceJson.Write);

        Assert.True(JsonNode.DeepEquals(expected, JsonNode.Parse(written)), written);
    }

    private static string Written(Action<ResultDifference, Stream> write)
    {
        static SavedResult Read(string text) => SavedResult.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "result.json");

        using var stream = new MemoryStream();
        write(ResultDifference.Of(Read(Old), Read(New), new ComparisonOptions()), stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
