using System.Text.Json.Nodes;
using CsCheck;

namespace CreditCluster.Jobs.Tests;

/// <summary>The measures <c>issuerCs01</c> and <c>issuerJumpToDefault</c>.</summary>
public sealed class IssuerRiskTests
{
    private const string Cs01 = "issuerCs01";
    private const string Jump = "issuerJumpToDefault";

    private static readonly JsonNode Exact = Sample.Value(BasketJob.Text());

    /// <summary>
    /// The expected values come from a separate program. It lists every set of defaults, and integrates each issuer's default
    /// density over the factor and over time. The second-to-default's gap is that of taking the mean loss midway between nodes.
    /// </summary>
    [Theory]
    [InlineData("tranche", "A-2", 105.70217506, 119821.29785, 1e-6)]
    [InlineData("tranche", "B", 347.58710579, 633997.43246, 1e-6)]
    [InlineData("tranche", "C", 105.48445756, 82032.397360, 1e-6)]
    [InlineData("second", "A-2", 162.23470328, 172136.45992, 1e-4)]
    [InlineData("second", "B", 88.57668523, 80077.355713, 1e-4)]
    [InlineData("second", "C", 187.47645462, 194199.20877, 1e-4)]
    public void An_unequal_basket_matches_a_sum_over_all_sets_of_defaults(string trade, string id, double cs01, double jump, double gap)
    {
        Assert.Equal(cs01, Exact.Risk(trade, Cs01, id), gap * cs01);
        Assert.Equal(jump, Exact.Risk(trade, Jump, id), gap * jump);
    }

    [Theory]
    [InlineData("tranche")]
    [InlineData("first")]
    [InlineData("second")]
    public void The_issuers_cs01s_add_up_to_nearly_the_baskets(string trade)
    {
        var cs01 = Exact.Measure(trade, "cs01");
        Assert.Equal(cs01, BasketJob.Ids.Sum(id => Exact.Risk(trade, Cs01, id)), 2e-3 * cs01);
    }

    [Theory]
    [InlineData("analytic")]
    [InlineData("monteCarlo")]
    public void A_first_to_defaults_jump_is_the_issuers_loss_less_the_pv(string method)
    {
        var result = Sample.Value(BasketJob.Text(method: method));
        foreach (var (id, loss) in BasketJob.Ids.Zip([6e5, 6e5, 8e5, 5e5]))
            Assert.Equal(loss - result.Measure("first", "pv"), result.Risk("first", Jump, id), 1e-4);
    }

    [Theory]
    [InlineData(BasketJob.Copula)]
    [InlineData(BasketJob.Bessel)]
    [InlineData(BasketJob.Affine)]
    public void Simulation_agrees_with_the_recursion(string model)
    {
        var exact = Sample.Value(BasketJob.Text(model));
        var simulated = Sample.Value(BasketJob.Text(model, "monteCarlo"));
        foreach (var trade in new[] { "tranche", "second", "par" })
        {
            foreach (var (measure, id) in new[] { Cs01, Jump }.SelectMany(measure => BasketJob.Ids.Select(id => (measure, id))))
            {
                var error = (double)simulated["trades"][trade][measure][id]["stdError"];
                Assert.Equal(exact.Risk(trade, measure, id), simulated.Risk(trade, measure, id), 4 * error);
                Assert.InRange(error, 0, measure == Cs01 ? 150 : 5_000);
            }
        }
    }

    [Fact]
    public void A_simulated_issuers_cs01_is_the_change_in_a_job_with_its_quote_raised_and_warns_of_few_paths()
    {
        static JsonNode Value(int spreadBp, string risk) => Sample.Value($$"""
            {
              "discount": { "rate": 0.03 },
              "issuers": [
                { "id": "A", "copies": 5, "quotes": [ { "maturity": 3, "spreadBp": 900 } ] },
                { "id": "B", "notional": 2, "recovery": 0.7, "quotes": [ { "maturity": 3, "spreadBp": {{spreadBp}} } ] },
                { "id": "C", "recovery": { "beta": [2, 3] }, "quotes": [ { "maturity": 3, "spreadBp": 2000 } ] },
                { "id": "D", "defaulted": true }
              ],
              "model": { "type": "gaussianCopula", "correlation": 0.3 },
              "trades": [
                { "id": "senior", "type": "tranche", "attachment": 0.1, "detachment": 0.3, "maturity": 2, "couponBp": 100 },
                { "id": "fourth", "type": "nthToDefault", "n": 4, "maturity": 3, "couponBp": 100 }
              ],
              "method": { "type": "monteCarlo", "paths": 3000, "varianceReduction": "none" },
              "risk": [{{risk}}]
            }
            """);

        var today = Value(400, $"\"{Cs01}\"");
        var raised = Value(401, "");

        foreach (var trade in new[] { "senior", "fourth" })
            Near.Relative(raised.Measure(trade, "pv") - today.Measure(trade, "pv"), today.Risk(trade, Cs01, "B"), 1e-8);

        Assert.True(today.Warns("fewDefaults"));
        Assert.False(raised.Warns("fewDefaults"));
    }

    /// <summary>The second job builds its loss distribution anew, and so checks taking one issuer out and putting it back.</summary>
    [Fact]
    public void An_issuers_cs01_is_the_change_in_a_job_with_its_quote_raised() =>
        Gen.Select(Gen.OneOfConst(0, 0.3, 0.9, 0.999, 1), Gen.Int[20, 3000], Gen.Int[1, 40]).Sample(
            (correlation, spread, copies) =>
            {
                JsonNode Value(int spreadBp, string risk) => Sample.Value($$"""
                    { "discount": { "rate": 0.03 }, "model": { "type": "gaussianCopula", "correlation": {{correlation:R}} },
                      "issuers": [ { "id": "A", "copies": {{copies}}, "hazard": 0.03 },
                                   { "id": "B", "notional": 2, "quotes": [ { "maturity": 5, "spreadBp": {{spreadBp}} } ] },
                                   { "id": "C", "copies": {{copies}}, "recovery": 0.2, "hazard": 0.1 } ],
                      "trades": [ { "id": "t", "type": "tranche", "maturity": 2, "attachment": 0.05, "detachment": 0.4, "couponBp": 100 } ],
                      "risk": [{{risk}}] }
                    """);

                var before = Value(spread, $"\"{Cs01}\"");
                var change = Value(spread + 1, "").Measure("t", "pv") - before.Measure("t", "pv");
                Assert.Equal(change, before.Risk("t", Cs01, "B"), 1e-4 * Math.Abs(change) + 1e-9);
            },
            seed: "0N0XIzNsQ0O2",
            iter: 8,
            threads: 1);

    [Fact]
    public void A_simulated_cs01_moves_one_copy_on_its_own_random_numbers()
    {
        var job = Sample.With("\"paths\"", "\"varianceReduction\": [], \"paths\"", BasketJob.Text(method: "monteCarlo"));
        var apart = Sample.With("""{ "id": "A", "copies": 2,""", """
            { "id": "A-1", "quotes": [ { "maturity": 5, "spreadBp": 200.0 } ] }, { "id": "A-2",
            """, job);
        var raised = Sample.Value(Sample.With("\"spreadBp\": 200 ", "\"spreadBp\": 201 ", apart));
        var result = Sample.Value(job);
        Assert.Equal(raised.Measure("tranche", "pv") - result.Measure("tranche", "pv"), result.Risk("tranche", Cs01, "A-2"), 1e-5);
    }

    [Fact]
    public void Buckets_follow_the_jobs_order_of_issuers()
    {
        var result = Sample.Value(Sample.With("\"n\": 2,", """ "n": 2, "issuers": ["C", "A-2", "B", "A-1"], """, BasketJob.Text()));
        Assert.Equal(BasketJob.Ids, result["trades"]["second"][Jump].AsObject().Select(bucket => bucket.Key));
        Assert.Equal(Exact.Risk("second", Cs01, "B"), result.Risk("second", Cs01, "B"), 1e-6);
    }

    [Theory]
    [InlineData("analytic")]
    [InlineData("pde")]
    [InlineData("monteCarlo")]
    public void A_trade_on_one_copy_has_one_bucket_that_equals_the_plain_measure(string method)
    {
        var result = Sample.Value($$"""
            { "discount": { "rate": 0.03 },
              "issuers": [ { "id": "A", "copies": 2, "quotes": [ { "maturity": 5, "spreadBp": 290 } ] } ],
              "model": { "type": "jcir", "initial": 0.005, "meanReversion": 0.3, "longRunMean": 0.0134, "volatility": 0.07 },
              "trades": [ { "id": "A-1", "issuer": "A-1", "type": "cds", "maturity": 5, "couponBp": 100 },
                          { "id": "A-2", "issuer": "A-2", "type": "cds", "maturity": 3, "couponBp": 100 } ],
              "risk": ["issuerCs01", "cs01", "jumpToDefault", "issuerJumpToDefault"],
              "method": { "type": "{{method}}", "paths": 1000 } }
            """);
        foreach (var id in new[] { "A-1", "A-2" })
        {
            Assert.Single(result["trades"][id][Cs01].AsObject());
            Assert.Equal(result.Measure(id, "cs01"), result.Risk(id, Cs01, id));
            Assert.Equal(result.Measure(id, "jumpToDefault"), result.Risk(id, Jump, id));
        }
    }

    [Fact]
    public void The_warning_for_a_baskets_plain_jump_names_the_measure_by_issuer() =>
        Assert.Contains(Jump, Sample.Value(Sample.With(Jump, "jumpToDefault", BasketJob.Text()))["warnings"].ToJsonString());
}
