using System.Text.Json.Nodes;
using static CreditCluster.Jobs.Tests.ExposureJob;

namespace CreditCluster.Jobs.Tests;

/// <summary>The changes of a CVA. The expected ones come from second jobs, with the moved inputs written out and the same seed.</summary>
public sealed class CvaRiskTests
{
    [Theory]
    [InlineData("")]
    [InlineData(Margined)]
    public void A_cs01_is_the_change_when_that_names_quotes_rise_by_a_basis_point(string terms)
    {
        var set = SetsOf(Job(terms, "'risk': ['cs01'],"))["s"];

        foreach (var id in new[] { "ACME", "BOLT", "BANK" })
        {
            var moved = CvaOf(terms, root => MovedJob.Move(Issuers(root).Single(each => (string)each["id"] == id), 1, 1, 0));
            Near.Relative(moved - set["cva"].Value(), set["cs01"][id].Value(), 1e-7);
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData(Margined)]
    public void A_pnl_is_the_change_when_the_scenario_is_written_into_the_inputs(string terms)
    {
        const string Scenario = """
            'scenarios': [ { 'id': 'all', 'spreadFactor': 1.5, 'rateShiftBp': 100, 'recoveryShift': -0.1, 'volatilityFactor': 1.25 } ],
            """;
        var set = SetsOf(Job(terms, Scenario))["s"];
        var moved = CvaOf(terms, root =>
        {
            root["discount"]["rate"] = 0.04;
            root["model"]["volatility"] = 1.25 * 0.11;
            foreach (var issuer in Issuers(root))
                MovedJob.Move(issuer, factor: 1.5, shiftBp: 0, recoveryShift: -0.1);
        });

        Near.Relative(moved - set["cva"].Value(), set["pnl"]["all"].Value(), 1e-8);
    }

    /// <summary>The counterparty's triggers are drawn by its curve, so a second job that moved it would have other paths.</summary>
    [Fact]
    public void Under_default_correlation_an_issuers_cs01_is_that_of_a_second_job_too()
    {
        const string Correlated = $"'defaultCorrelation': 0.4, {Margined}";
        var set = SetsOf(Job(Correlated, "'risk': ['cs01'],"))["s"];
        var moved = CvaOf(Correlated, root => MovedJob.Move(Issuers(root)[0], factor: 1, shiftBp: 1, recoveryShift: 0));

        Near.Relative(moved - set["cva"].Value(), set["cs01"]["ACME"].Value(), 1e-6);
    }

    [Theory]
    [InlineData("")]
    [InlineData($"'defaultCorrelation': {{ 'ACME': 0.4 }}, {Margined}")]
    public void A_scenario_that_moves_nothing_changes_nothing(string terms)
    {
        var pnl = SetsOf(Job(terms, "'scenarios': [ { 'id': 'still', 'spreadFactor': 1, 'rateShiftBp': 0 } ],"))["s"]["pnl"]["still"];

        Assert.Equal((0, 0), (pnl.Value(), pnl.StdError()));
    }

    [Fact]
    public void No_cva_is_left_if_we_default_now()
    {
        var set = SetsOf(Job("", "'scenarios': [ { 'id': 'gone', 'defaults': ['US'] } ],"))["s"];

        Near.Relative(-set["cva"].Value(), set["pnl"]["gone"].Value(), 1e-12);
    }

    [Fact]
    public void A_scenario_that_moves_one_issuers_rates_alone_fails_for_the_set()
    {
        var result = Sample.Value(Job("", "'scenarios': [ { 'id': 'odd', 'issuers': { 'ACME': { 'rateShiftBp': 100 } } } ],"));

        Assert.Contains("one discount curve", (string)Assert.Single(result["errors"].AsArray())["message"]);
        Assert.Null(result["nettingSets"]["s"]["pnl"]);
    }

    private static string Job(string terms, string keys = "") =>
        Of(Book, SetWith(terms), $"'intensityCorrelation': [['ACME', 'BANK', 0.5]], {keys}");

    private static JsonArray Issuers(JsonNode root) => root["issuers"].AsArray();

    private static double CvaOf(string terms, Action<JsonNode> edit) => SetsOf(MovedJob.Edited(Job(terms), edit))["s"]["cva"].Value();
}
