using System.Text.Json.Nodes;
using CreditCluster.Jobs.Planning;
using CreditCluster.Work;
using static System.FormattableString;

namespace CreditCluster.Jobs.Tests;

/// <summary>Work that is divided among units for its size gives the bits that it gives in one piece.</summary>
public sealed class DividedWorkTests
{
    [Fact]
    public void A_large_baskets_recursion_gives_the_bits_of_the_release_that_did_not_divide_it()
    {
        var result = Sample.Value("""
            {
              "discount": { "rate": 0.03 },
              "issuers": [
                { "id": "A", "copies": 150, "recovery": 0.4, "quotes": [ { "maturity": 2, "spreadBp": 80 } ] },
                { "id": "B", "copies": 150, "recovery": 0.2, "quotes": [ { "maturity": 2, "spreadBp": 200 } ] }
              ],
              "model": { "type": "gaussianCopula", "correlation": 0.3 },
              "trades": [
                { "id": "loss", "type": "portfolioLoss", "maturity": 1 },
                { "id": "tranche", "type": "tranche", "attachment": 0.03, "detachment": 0.07, "maturity": 1 },
                { "id": "second", "type": "nthToDefault", "n": 2, "maturity": 1 }
              ],
              "risk": ["cs01"]
            }
            """);

        Assert.Equal("sha256:4e6f02f8e8384d434e23700bf0acfcaef960c7ec23146086482d0f7fc60152d9", (string)result["fingerprint"]);
    }

    [Fact]
    public void A_large_baskets_pilot_is_divided_and_gives_the_bits_of_the_release_that_did_not_divide_it()
    {
        const string Text = """
            {
              "discount": { "rate": 0.03 },
              "issuers": [ { "id": "A", "copies": 10000, "hazard": 0.0004 } ],
              "model": { "type": "gaussianCopula", "correlation": 0.3 },
              "trades": [
                { "id": "loss", "type": "portfolioLoss", "maturity": 1 },
                { "id": "tranche", "type": "tranche", "attachment": 0, "detachment": 0.03, "maturity": 5 },
                { "id": "fifth", "type": "nthToDefault", "n": 5, "maturity": 3 }
              ],
              "method": { "type": "monteCarlo", "paths": 16384 }
            }
            """;

        var result = Sample.Value(Text);

        // There is no exercise rule, and the pilot has two sets of four blocks.
        Assert.Equal([0, 8], RegressionStageOf(Text).Series.Select(series => series.Leaves));
        Assert.Equal("sha256:6c4874bede308efd5e4bdc037fa95e8f055b4af7b781b9629465cf8b5a7c25ef", (string)result["fingerprint"]);
    }

    [Fact]
    public void Moves_of_one_issuer_that_share_their_work_give_the_bits_of_valuing_each_on_every_path()
    {
        var result = Sample.Value("""
            {
              "discount": { "rate": 0.03 },
              "issuers": [
                { "id": "A", "copies": 5, "quotes": [ { "maturity": 3, "spreadBp": 900 } ] },
                { "id": "B", "copies": 2, "notional": 2, "recovery": 0.7, "quotes": [ { "maturity": 3, "spreadBp": 400 } ] },
                { "id": "C", "recovery": { "beta": [2, 3] }, "quotes": [ { "maturity": 3, "spreadBp": 2000 } ] },
                { "id": "D", "defaulted": true }
              ],
              "model": { "type": "gaussianCopula", "correlation": 0.3 },
              "trades": [
                { "id": "equity", "type": "tranche", "attachment": 0, "detachment": 0.1, "maturity": 3 },
                { "id": "senior", "type": "tranche", "attachment": 0.1, "detachment": 0.3, "maturity": 2, "couponBp": 100 },
                { "id": "second", "type": "nthToDefault", "n": 2, "maturity": 3 },
                { "id": "fourth", "type": "nthToDefault", "n": 4, "maturity": 3 }
              ],
              "method": { "type": "monteCarlo", "paths": 3000 },
              "risk": ["issuerCs01", "issuerJumpToDefault"]
            }
            """);

        Assert.Equal("sha256:77352b5a5318f2c33965fda89161c1408d68cb432f49b0a85cfac99a7c0c1587", (string)result["fingerprint"]);
    }

    [Fact]
    public void Swaps_in_subgroups_have_the_bits_that_they_have_in_one_simulation()
    {
        // These swaps take about 8 MB, which is several subgroups. A group of this size stays whole if it has totals.
        var swaps = Enumerable.Range(0, 800).Select(
            i => Invariant($$"""{ "id": "{{i}}", "type": "cds", "start": {{i % 20 / 20.0}}, "maturity": {{5 + i / 20 / 40.0}} },"""));
        var job = Sample.With("3000", "600", Sample.With("\"trades\": [", $"\"trades\": [{string.Concat(swaps)}", Sample.Simulated));

        var divided = Sample.Value(job);
        var whole = Sample.Value(Sample.With("\"method\"", "\"totals\": {}, \"method\"", job));

        Assert.True(JsonNode.DeepEquals(whole["trades"], divided["trades"]));
    }

    private static Stage RegressionStageOf(string text)
    {
        var plan = new PricingWorkload().Open(Sample.Parse(text).Blob);
        List<Blob> finished = [];
        while (finished.Count < 2)
            finished.Add(Sample.RunStage(plan, plan, plan.NextStage(finished), finished));

        return plan.NextStage(finished);
    }
}
