using System.Text.Json.Nodes;
using CreditCluster.Jobs.Planning;
using static CreditCluster.Jobs.Tests.MovedJob;
using static CreditCluster.Jobs.Tests.Sample;

namespace CreditCluster.Jobs.Tests;

public sealed class IndexScenarioTests
{
    private const string Pedersen = """ "model": { "type": "pedersen", "volatility": 0.5 } """;

    private const string Black = """ "model": { "type": "blackPrice", "volatility": 0.03 } """;

    private const string Surface = """
        "model": { "type": "pedersen" },
        "optionQuotes": [ { "expiry": "2024-06-19", "maturity": "5Y", "strikeBp": 100, "impliedVol": 0.4 },
                          { "expiry": "2024-06-19", "maturity": "5Y", "strikeBp": 150, "impliedVol": 0.6 } ]
        """;

    private const string Jcir = """
        "model": { "type": "jcir", "initial": 0.005, "meanReversion": 0.2, "longRunMean": 0.01, "volatility": 0.04,
                   "jumpRate": 1, "jumpMean": 0.002 }
        """;

    private const string Stress = """
        "spreadFactor": 1.5, "spreadShiftBp": 10, "rateShiftBp": 100, "recoveryShift": -0.1, "volatilityFactor": 1.2,
        "issuers": { "B": { "spreadFactor": 2 }, "IX": { "spreadFactor": 1.7 } }
        """;

    private static readonly string[] TradeIds = ["swap", "option", "tranche", "par"];

    [Theory]
    [InlineData(Pedersen, null)]
    [InlineData(Black, "quotes")]
    [InlineData(Surface, "constituents")]
    [InlineData(Jcir, null)]
    public void A_profit_is_the_change_to_a_job_with_the_moves_written_out(string model, string absentKey)
    {
        var job = Edited(Text(model), root => root["indices"][0].AsObject().Remove(absentKey ?? ""));

        var result = ValueUnder(job, $$"""{ "id": "nothing" }, { "id": "s", {{Stress}} }""");
        var moved = ValueEdited(job, root => WriteStress(root, result));

        foreach (var id in TradeIds)
        {
            Assert.Equal(0, result.Profit(id, "nothing"));
            Assert.Equal(moved.Measure(id, "pv") - result.Measure(id, "pv"), result.Profit(id, "s"), 1e-4);
        }
    }

    [Theory]
    [InlineData(Pedersen)]
    [InlineData(Jcir)]
    public void A_default_is_the_jump_of_the_job_with_the_other_moves_written_out(string model)
    {
        var job = Edited(Text(model), root => root["risk"] = new JsonArray("cs01", "issuerJumpToDefault"));

        var result = ValueUnder(job, $$"""
            { "id": "bp", "issuers": { "IX": { "spreadShiftBp": 1 } } }, { "id": "jump", "defaults": ["B"] },
            { "id": "both", "defaults": ["B"], {{Stress}} }, { "id": "volatility", "volatilityFactor": 2 }
            """);
        var moved = ValueEdited(job, root => WriteStress(root, result));

        foreach (var id in TradeIds)
        {
            var afterJump = moved.Measure(id, "pv") + moved.Risk(id, "issuerJumpToDefault", "B");
            Assert.Equal(result.Measure(id, "cs01"), result.Profit(id, "bp"), 1e-6);
            Assert.Equal(result.Risk(id, "issuerJumpToDefault", "B"), result.Profit(id, "jump"), 1e-2);
            Assert.Equal(afterJump - result.Measure(id, "pv"), result.Profit(id, "both"), 1e-2);
            Assert.Equal(id == "option", result.Profit(id, "volatility") != 0);
        }
    }

    [Fact]
    public void When_every_constituent_defaults_a_trade_is_worth_the_protection_paid()
    {
        var result = ValueUnder(Text(Jcir), """{ "id": "all", "defaults": ["A", "B", "C"], "recoveryShift": 0.1 }""");

        // The three names lose 0.5, 0.6 and 0.5 of a quarter each, after a past loss of 0.75 of a quarter.
        Assert.Equal(1.6e6, result.Measure("swap", "pv") + result.Profit("swap", "all"), 1e-6);
        Assert.Equal(1e6, result.Measure("tranche", "pv") + result.Profit("tranche", "all"), 1e-6);
        Assert.Equal(1e6 * (0.3 - 0.1875) / 0.3, result.Profit("par", "all"), 1e-6);
        Assert.InRange(result.Measure("option", "pv") + result.Profit("option", "all"), 1.5e6, 1.6e6);
    }

    [Fact]
    public void A_simulated_profit_agrees_with_the_analytic_one_and_changes_no_other_measure()
    {
        const string Scenarios = $$"""
            { "id": "nothing" }, { "id": "small", "spreadShiftBp": 2 }, { "id": "volatility", "volatilityFactor": 1.5 },
            { "id": "both", "defaults": ["B"], {{Stress}} }, { "id": "low", "spreadShiftBp": -50 }
            """;
        var job = Edited(Text(Jcir), root => root["trades"] = new JsonArray(root["trades"][1].DeepClone()));
        var simulatedJob = Edited(job, root => root["method"] = JsonNode.Parse("""{ "type": "monteCarlo", "paths": 20000 }"""));

        var exact = ValueUnder(job, Scenarios);
        var simulated = ValueUnder(simulatedJob, Scenarios);

        foreach (var scenario in new[] { "nothing", "small", "volatility", "both" })
        {
            var error = simulated.ProfitError("option", scenario);
            Assert.Equal(exact.Profit("option", scenario), simulated.Profit("option", scenario), 4 * error);
        }

        Assert.Equal(0, simulated.ProfitError("option", "nothing"));
        Assert.Equal(OtherMeasures(Value(simulatedJob)), OtherMeasures(simulated));
        Assert.Contains("index IX: it holds A", (string)Assert.Single(simulated["errors"].AsArray())["message"]);
    }

    [Fact]
    public void Many_trades_and_scenarios_take_several_leaves_and_a_failure_stays_alone()
    {
        var job = Edited(Text(Pedersen), root =>
        {
            var tranche = root["trades"][2].ToJsonString();
            for (var copy = 0; copy < 27; copy++)
                root["trades"].AsArray().Add(JsonNode.Parse(tranche.Replace("\"tranche\"", $"\"t{copy}\"")));
        });

        var result = ValueUnder(job, """
            { "id": "up", "spreadFactor": 2 }, { "id": "low", "issuers": { "IX": { "spreadShiftBp": -200 } } },
            { "id": "down", "spreadFactor": 0.5 }
            """);

        Assert.InRange(result.Profit("tranche", "up"), 1, 1e6);
        Assert.InRange(result.Profit("tranche", "down"), -1e6, -1);
        Assert.Equal(result["trades"]["tranche"]["pnl"].ToJsonString(), result["trades"]["t26"]["pnl"].ToJsonString());
        Assert.Equal(31, result["errors"].AsArray().Count(error => ((string)error["message"]).Contains("\"low\": index IX: ")));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Validation_makes_an_index_that_cannot_be_fitted_an_error_only_if_it_is_used(bool isUsed)
    {
        var job = Edited(Text(Pedersen), root =>
        {
            root["indices"][0]["quotes"][1]["spreadBp"] = 5;
            if (!isUsed)
                root["trades"] = JsonNode.Parse("""[ { "id": "name", "type": "cds", "issuer": "A", "maturity": "5Y" } ]""");
        });

        var preflight = Preflight.Of(Parse(job));

        Assert.Equal(isUsed ? (1, 0) : (0, 1), (preflight.Errors.Count, preflight.Warnings.Count));
    }

    private static void WriteStress(JsonNode root, JsonNode today)
    {
        var index = root["indices"][0];
        root["discount"]["rate"] = 0.04;
        FixParCoupon(root, today);
        Move(index, 1.7, 10, -0.1);
        foreach (var issuer in root["issuers"].AsArray())
            Move(issuer, (string)issuer["id"] == "B" ? 2 : 1.5, 10, -0.1);

        if (index["model"]["volatility"] is { } volatility)
            index["model"]["volatility"] = 1.2 * (double)volatility;
        foreach (var quote in index["optionQuotes"]?.AsArray() ?? [])
            quote["impliedVol"] = 1.2 * (double)quote["impliedVol"];
    }

    private static string Text(string model) => $$"""
        { "valuationDate": "2024-03-14",
          "discount": { "rate": 0.03 },
          "issuers": [
            { "id": "A", "recovery": 0.4, "quotes": [ { "maturity": "3Y", "spreadBp": 40 }, { "maturity": "5Y", "spreadBp": 60 } ] },
            { "id": "B", "recovery": 0.3, "quotes": [ { "maturity": "5Y", "spreadBp": 120 } ] },
            { "id": "C", "recovery": 0.4, "quotes": [ { "maturity": "5Y", "spreadBp": 200 } ] } ],
          "indices": [ {
            "id": "IX", "couponBp": 100, "size": 4, "constituents": ["A", "B", "C"],
            "quotes": [ { "maturity": "3Y", "spreadBp": 100 }, { "maturity": "5Y", "spreadBp": 115 } ],
            "defaults": [ { "date": "2024-01-10", "recovery": 0.25 } ],
            "baseCorrelations": [[0.3, 0.3], [0.5, 0.4]], {{model}} } ],
          "trades": [
            { "id": "swap", "type": "indexCds", "maturity": "5Y", "notional": 4e6 },
            { "id": "option", "type": "indexOption", "expiry": "2024-06-19", "maturity": "5Y", "strikeBp": 120, "notional": 4e6 },
            { "id": "tranche", "type": "indexTranche", "maturity": "5Y", "attachment": 0.3, "detachment": 0.5, "couponBp": 100,
              "notional": 1e6 },
            { "id": "par", "type": "indexTranche", "maturity": "5Y", "attachment": 0, "detachment": 0.3, "notional": 1e6 } ] }
        """;
}
