using System.Text.Json.Nodes;
using CreditCluster.Jobs.Planning;
using CreditCluster.Work;
using static System.FormattableString;

namespace CreditCluster.Jobs.Tests;

/// <summary>Work that is divided among units for its size gives the bits that it gives in one piece.</summary>
public sealed class DividedWorkTests
{
    [Fact]
    public void A_large_baskets_pilot_is_divided()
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

        // There is no exercise rule, and the pilot has two sets of four blocks.
        Assert.Equal([0, 8], RegressionStageOf(Text).Series.Select(series => series.Leaves));
        Assert.Equal("succeeded", (string)Sample.Value(Text)["status"]);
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
