using System.Text.Json.Nodes;
using CsCheck;
using static System.FormattableString;
using static CreditCluster.Jobs.Tests.MovedJob;
using static CreditCluster.Jobs.Tests.Sample;

namespace CreditCluster.Jobs.Tests;

public sealed class BasketScenarioTests
{
    private const string Stress = """
        { "id": "nothing" },
        { "id": "small", "spreadShiftBp": 5, "rateShiftBp": 5, "volatilityFactor": 1.05 },
        { "id": "copy", "issuers": { "A-1": { "spreadFactor": 3 } } },
        { "id": "crash", "spreadFactor": 1.5, "recoveryShift": 0.1, "volatilityFactor": 3, "defaults": ["A-1"] },
        { "id": "all", "recoveryShift": 0.1, "defaults": ["A", "B", "C"] }
        """;

    private static readonly string[] Swaps = ["tranche", "par", "first", "second"];

    [Fact]
    public void A_profit_is_the_change_to_a_job_with_the_moves_written_out() =>
        Gen.Select(Gen.Double[0.5, 3], Gen.Double[-20, 50], Gen.Int[-3, 3], Gen.Bool).ForAll(4, sample =>
        {
            var (factor, shift, steps, hasPastDefault) = sample;
            var job = Edited(WithoutRisk(BasketJob.Text()), root =>
            {
                if (hasPastDefault)
                    root["issuers"].AsArray().Add(JsonNode.Parse("""{ "id": "D", "defaulted": true, "recovery": 0.5 }"""));
            });

            var result = ValueUnder(job, Invariant($$"""
                { "id": "s", "spreadFactor": {{factor}}, "spreadShiftBp": {{shift}}, "recoveryShift": {{0.05 * steps}},
                  "rateShiftBp": 100, "issuers": { "B": { "spreadFactor": 2 } } }
                """));
            var moved = ValueEdited(job, root =>
            {
                root["discount"]["rate"] = 0.04;
                FixParCoupon(root, result);
                foreach (var issuer in root["issuers"].AsArray())
                    Move(issuer, (string)issuer["id"] == "B" ? 2 : factor, shift, 0.05 * steps);
            });

            foreach (var id in Swaps)
                Assert.Equal(moved.Measure(id, "pv") - result.Measure(id, "pv"), result.Profit(id, "s"), 1e-4);
        });

    [Theory]
    [InlineData("analytic")]
    [InlineData("monteCarlo")]
    public void Scenarios_give_the_sensitivities_that_they_spell_out_and_change_no_other_measure(string method)
    {
        var job = With("20000", "2000", BasketJob.Text(method: method));

        var result = ValueUnder(job, """
            { "id": "nothing" }, { "id": "bp", "spreadShiftBp": 1 }, { "id": "jump", "defaults": ["A-1"] },
            { "id": "one", "issuers": { "A-2": { "spreadShiftBp": 1 } } }
            """);

        Assert.Equal(OtherMeasures(Value(job)), OtherMeasures(result));
        foreach (var id in Swaps)
        {
            Assert.Equal(0, result.Profit(id, "nothing"));
            Assert.Equal(result.Measure(id, "cs01"), result.Profit(id, "bp"), 1e-6);
            Assert.Equal(result.Risk(id, "issuerCs01", "A-2"), result.Profit(id, "one"), 1e-2);
            Assert.Equal(result.Risk(id, "issuerJumpToDefault", "A-1"), result.Profit(id, "jump"), 1e-4);
        }
    }

    [Theory]
    [InlineData(BasketJob.Copula)]
    [InlineData(BasketJob.Affine)]
    [InlineData(BasketJob.Bessel)]
    public void A_simulated_profit_agrees_with_the_recursion_and_shares_the_noise_of_the_value(string model)
    {
        string Job(string method) => Edited(WithoutRisk(BasketJob.Text(model, method)), root =>
        {
            root["trades"] = new JsonArray(root["trades"][0].DeepClone(), root["trades"][3].DeepClone());
            root["method"]["paths"] = 8000;
            foreach (var issuer in root["issuers"].AsArray())
                issuer["recovery"] = 0.4;
        });

        var exact = ValueUnder(Job("analytic"), Stress);
        var simulated = ValueUnder(Job("monteCarlo"), Stress);

        foreach (var id in new[] { "tranche", "second" })
        {
            foreach (var scenario in new[] { "small", "copy", "crash", "all" })
                Assert.Equal(exact.Profit(id, scenario), simulated.Profit(id, scenario), 4 * simulated.ProfitError(id, scenario) + 1e-6);

            Assert.Equal(0, simulated.ProfitError(id, "nothing"));
        }

        var total = simulated["totals"]["all"];
        Assert.InRange((double)total["pnl"]["small"]["stdError"], 1e-9, 0.5 * (double)total["pv"]["stdError"]);
        Assert.Equal(1e6 - exact.Measure("tranche", "pv"), exact.Profit("tranche", "all"), 1e-6);
    }

    [Fact]
    public void A_large_basket_gives_its_profits_from_several_leaves()
    {
        var job = Edited(WithoutRisk(BasketJob.Text()), root =>
        {
            root["issuers"] = JsonNode.Parse("""[ { "id": "A", "copies": 128, "quotes": [ { "maturity": 5, "spreadBp": 200 } ] } ]""");
            root["trades"] = new JsonArray(root["trades"][0].DeepClone());
        });

        var result = ValueUnder(job, """{ "id": "low", "spreadShiftBp": -300 }, { "id": "wide", "spreadFactor": 2 }""");
        var moved = ValueEdited(job, root => Move(root["issuers"][0], 2, 0, 0));

        Assert.Equal(moved.Measure("tranche", "pv") - result.Measure("tranche", "pv"), result.Profit("tranche", "wide"), 1e-6);
        Assert.Contains("it holds A-1", (string)Assert.Single(result["errors"].AsArray())["message"]);
    }

    [Fact]
    public void A_simulated_basket_with_more_defaults_than_claims_gives_its_sensitivities_as_profits()
    {
        var job = With("20000", "1000", With("\"copies\": 2", "\"copies\": 60", BasketJob.Text(method: "monteCarlo")));

        var result = ValueUnder(job, """{ "id": "bp", "spreadShiftBp": 1 }, { "id": "jump", "defaults": ["A-7"] }""");

        foreach (var id in Swaps)
        {
            Assert.Equal(result.Measure(id, "cs01"), result.Profit(id, "bp"), 1e-6);
            Assert.Equal(result.Risk(id, "issuerJumpToDefault", "A-7"), result.Profit(id, "jump"), 1e-6);
        }
    }

    [Theory]
    [InlineData(BasketJob.Copula, "analytic", "\"spreadShiftBp\": -150", "it holds C, for which")]
    [InlineData(BasketJob.Copula, "monteCarlo", "\"spreadShiftBp\": -150", "it holds C, for which")]
    [InlineData(BasketJob.Copula, "analytic", "\"issuers\": { \"B\": { \"rateShiftBp\": 1 } }", "the rates of A-1 and B")]
    [InlineData(BasketJob.Affine, "monteCarlo", "\"issuers\": { \"B\": { \"volatilityFactor\": 2 } }", "the volatilities of A-1 and B")]
    public void A_scenario_that_a_member_cannot_follow_fails_alone(string model, string method, string keys, string cause)
    {
        var job = With("20000", "1000", WithoutRisk(BasketJob.Text(model, method)));

        var result = ValueUnder(job, $$"""{ "id": "bad", {{keys}} }, { "id": "good", "rateShiftBp": 10 }""");

        Assert.Equal(Swaps, result["errors"].AsArray().Select(error => (string)error["trade"]));
        Assert.All(result["errors"].AsArray(), error => Assert.Contains(cause, (string)error["message"]));
        Assert.All(Swaps, id => Assert.Equal(["good"], result["trades"][id]["pnl"].AsObject().Select(each => each.Key)));
    }

    private static string WithoutRisk(string job) => Edited(job, root => root.AsObject().Remove("risk"));
}
