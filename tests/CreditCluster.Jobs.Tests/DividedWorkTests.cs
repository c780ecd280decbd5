using System.Text.Json.Nodes;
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
                { "id": "A", "copies": 100, "recovery": 0.4, "quotes": [ { "maturity": 2, "spreadBp": 80 } ] },
                { "id": "B", "copies": 100, "recovery": 0.2, "quotes": [ { "maturity": 2, "spreadBp": 200 } ] }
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
    public void Swaps_in_subgroups_have_the_bits_that_they_have_in_one_simulation()
    {
        // These swaps take about 11 MB, which is two subgroups. A group of this size stays whole if it has totals.
        var swaps = Enumerable.Range(0, 800).Select(
            i => Invariant($$"""{ "id": "{{i}}", "type": "cds", "start": {{i % 20 / 20.0}}, "maturity": {{5 + i / 20 / 40.0}} },"""));
        var job = Sample.With("3000", "600", Sample.With("\"trades\": [", $"\"trades\": [{string.Concat(swaps)}", Sample.Simulated));

        var divided = Sample.Value(job);
        var whole = Sample.Value(Sample.With("\"method\"", "\"totals\": {}, \"method\"", job));

        Assert.True(JsonNode.DeepEquals(whole["trades"], divided["trades"]));
    }
}
