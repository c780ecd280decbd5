using System.Text.Json.Nodes;

namespace CreditCluster.Jobs.Tests;

public class ValuationTests
{
    private const string SoundAndBroken = """
        {
          "discount": { "rate": 0.03 },
          "issuers": [
            { "id": "SOUND", "hazard": 0.02 },
            { "id": "BROKEN", "quotes": [ { "maturity": 1, "spreadBp": 900 }, { "maturity": 2, "spreadBp": 50 } ] },
            { "id": "DOOMED", "hazard": 5000 }
          ],
          "trades": [
            { "id": "a", "issuer": "BROKEN", "type": "cds", "maturity": 2 },
            { "id": "b", "issuer": "SOUND", "type": "survival", "maturity": 2 },
            { "id": "c", "issuer": "DOOMED", "type": "cds", "start": 1, "maturity": 2 }
          ]
        }
        """;

    [Fact]
    public void A_risk_measure_may_be_written_in_any_letter_case()
    {
        var result = Sample.Value(Sample.With("\"method\"", "\"risk\": [\"CS01\", \"JumpToDefault\"], \"method\""));

        Assert.True(result.Measure("swap", "cs01") > 0);
        Assert.Equal(0.6, result.Measure("swap", "jumpToDefault"), tolerance: 1e-9);
    }

    [Theory]
    [InlineData("""{ "rate": 0.03 }""")]
    [InlineData("""{ "zeroRates": [[10, 0.03], ["6M", 0.03], [0, 0.5]] }""")]
    [InlineData("""{ "discountFactors": [[0, 1], [1, 0.9704455335485082]] }""")]
    public void Each_key_reaches_the_contract_that_it_describes(string discount)
    {
        var result = Sample.Value($$"""
            {
              "discount": {{discount}},
              "issuers": [ { "id": "X", "hazard": 0.02, "recovery": 0.25 } ],
              "trades": [
                { "id": "zero", "type": "bond", "maturity": 5, "recoveryOf": "none", "notional": 100 },
                { "id": "annual", "type": "bond", "maturity": 2, "coupon": 0.06, "couponsPerYear": 1 },
                { "id": "sold", "type": "cds", "start": 1, "maturity": 5, "premium": "continuous", "side": "seller", "couponBp": 100 },
                { "id": "put", "type": "cdsOption", "expiry": 1, "maturity": 5, "premium": "continuous",
                  "right": "receiver", "strikeBp": 200 }
              ]
            }
            """);

        // With a flat rate and hazard, every leg is an integral of one exponential.
        static double Risky(double time) => Math.Exp(-0.05 * time);
        var annuity = (Risky(1) - Risky(5)) / 0.05;
        Assert.Equal(100 * Risky(5), result.Measure("zero", "pv"), 1e-11);
        Assert.Equal(0.06 * Risky(1) + 1.06 * Risky(2) + 0.25 * 0.02 * (1 - Risky(2)) / 0.05, result.Measure("annual", "pv"), 1e-13);
        Assert.Equal(150, result.Measure("sold", "parSpreadBp"), 1e-10);
        Assert.Equal(-0.005 * annuity, result.Measure("sold", "pv"), 1e-14);
        Assert.Equal(0.005 * annuity, result.Measure("put", "pv"), 1e-14);
    }

    [Fact]
    public void What_cannot_be_valued_does_not_take_the_rest_with_it()
    {
        var result = Sample.Value(SoundAndBroken);

        Assert.Equal("partial", (string)result["status"]);
        Assert.Equal(Math.Exp(-0.04), result.Measure("b", "probability"), 1e-15);
        Assert.Equal(
            ["BROKEN negativeHazard", "a issuerFailed", "c notFinite"],
            result["errors"].AsArray().Select(error => $"{error["issuer"]}{error["trade"]} {error["code"]}"));
    }

    [Fact]
    public void A_job_with_no_trade_left_has_failed() =>
        Assert.Equal("failed", (string)Sample.Value(Sample.With("SOUND\", \"type", "BROKEN\", \"type", SoundAndBroken))["status"]);

    [Fact]
    public void Auto_simulates_only_what_has_no_closed_form()
    {
        const string Rate = """ "shortRate": { "type": "hullWhite", "meanReversion": 0.1, "volatility": 0.01 }, "trades" """;
        var result = Sample.Value(Sample.With("\"trades\"", Rate));

        Assert.Null(Sample.Value(Sample.Text)["trades"]["payer"]["pv"]["stdError"]);
        Assert.True((double)result["trades"]["payer"]["pv"]["stdError"] > 0);
        Assert.Null(result["trades"]["swap"]["pv"]["stdError"]);
        Assert.Equal(290, result.Measure("swap", "parSpreadBp"), 1e-8);
        Assert.Equal((3000, 3000 * 52), ((int)result["run"]["paths"], (int)result["run"]["pathSteps"]));
    }

    [Fact]
    public void Noise_in_the_intrinsic_value_is_not_reported_as_a_volatility()
    {
        var deepInTheMoney = Sample.With("\"strikeBp\": 300", "\"strikeBp\": 20", Sample.Simulated);

        Assert.All(Enumerable.Range(0, 10), seed =>
            Assert.Null(Sample.Value(Sample.With("42", $"{seed}", deepInTheMoney))["trades"]["payer"]["impliedVol"]));
    }

    [Fact]
    public void A_long_step_is_warned_of()
    {
        Assert.DoesNotContain("coarseStep", Sample.Value(Sample.Simulated).ToJsonString());
        Assert.Contains("coarseStep", Sample.Value(Sample.With("Reversion\": 0.3", "Reversion\": 30", Sample.Simulated)).ToJsonString());
    }

    [Fact]
    public async Task The_largest_parameters_do_not_make_the_quadrature_chase_its_own_rounding()
    {
        var job = Sample.With("0.07", "0.07, \"jumpRate\": 1000, \"jumpMean\": 100", Sample.With("3000", "2"));
        job = Sample.With("\"maturity\": 5, \"strikeBp\"", "\"maturity\": 100, \"strikeBp\"", job);

        var result = await Task.Run(() => Sample.Value(job)).WaitAsync(TimeSpan.FromMinutes(1));

        Assert.Equal(290, result.Measure("swap", "parSpreadBp"), 1e-8);
    }

    [Fact]
    public void The_fingerprint_ignores_the_batch_size_and_follows_the_seed()
    {
        static string Fingerprint(string text, long? batch) => (string)Sample.Value(text, batch)["fingerprint"];

        Assert.Single(new long?[] { null, 1, 1024, 1500, 1 << 30 }.Select(batch => Fingerprint(Sample.Simulated, batch)).Distinct());
        Assert.NotEqual(Fingerprint(Sample.Simulated, null), Fingerprint(Sample.With("42", "43", Sample.Simulated), null));
    }

    [Fact]
    public void An_issuers_parameters_and_hazard_can_be_pasted_into_a_job()
    {
        var first = Sample.Value(Sample.With("0.07", "[[0.5, 0.05], [1, 0.08]]"));
        var job = JsonNode.Parse(Sample.Text);
        job["model"] = new JsonObject { ["type"] = "jcir", ["volatility"] = 0.5 };
        job["issuers"][0] = first["issuers"]["Société"].DeepClone();
        job["issuers"][0]["id"] = "Société";
        job["issuers"][0].AsObject().Remove("fit");

        Assert.Equal(first["trades"].ToJsonString(), Sample.Value(job.ToJsonString())["trades"].ToJsonString());
    }

    [Fact]
    public void A_large_book_comes_back_in_its_own_order()
    {
        var issuers = Enumerable.Range(0, 150).Select(i => $$"""{ "id": "I{{i}}", "hazard": {{i}}e-3 }""");
        var trades = Enumerable.Range(0, 2500)
            .Select(i => $$"""{ "id": "t{{i}}", "issuer": "I{{i % 150}}", "type": "survival", "maturity": 2 }""");
        var result = Sample.Value(
            $$"""{ "discount": { "rate": 0 }, "issuers": [{{string.Join(',', issuers)}}], "trades": [{{string.Join(',', trades)}}] }""");

        Assert.Equal(Enumerable.Range(0, 2500).Select(i => $"t{i}"), result["trades"].AsObject().Select(trade => trade.Key));
        Assert.All(Enumerable.Range(0, 2500), i => Assert.Equal(Math.Exp(i % 150 / -500.0), result.Measure($"t{i}", "probability"), 1e-15));
    }
}
