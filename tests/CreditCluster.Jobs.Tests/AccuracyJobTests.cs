namespace CreditCluster.Jobs.Tests;

public sealed class AccuracyJobTests
{
    [Theory]
    [InlineData("pseudo", 4e-5)]
    [InlineData("sobol", 1e-6)]
    public void A_target_is_reached_at_the_same_path_for_any_batches_and_soon(string sampler, double target)
    {
        var job = WithMethod(
            $"'paths': 1e10, 'targetStdError': {target}, 'stepsPerYear': 2, 'varianceReduction': 'none', 'sampler': '{sampler}'");
        var (one, other) = (Sample.Value(job, 512), Sample.Value(job, 1 << 15));

        Assert.Equal((string)one["fingerprint"], (string)other["fingerprint"]);
        Assert.InRange((long)one["run"]["paths"], 32_769, 2_000_000);
        Assert.InRange(one["trades"].AsObject().Max(trade => (double)trade.Value["pv"]["stdError"]), target / 4, target);
    }

    [Fact]
    public void A_cap_that_comes_first_gives_a_warning()
    {
        var result = Sample.Value(WithMethod("'paths': 40001, 'targetStdError': 1e-12, 'stepsPerYear': 4"));

        Assert.Equal(40_001, (long)result["run"]["paths"]);
        Assert.Equal(2, result["warnings"].AsArray().Count(warning => (string)warning["code"] == "targetMissed"));
    }

    [Fact]
    public void Asking_for_risk_and_half_steps_leaves_the_price_to_the_bit()
    {
        var plain = Sample.Value(Sample.Simulated);
        var more = Sample.Value(
            Sample.With("\"method\"", """ "risk": ["bucketedCs01", "vega"], "method" """, WithMethod("'paths': 3000, 'halfStep': true")));

        Assert.Equal(plain.Measure("payer", "pv"), more.Measure("payer", "pv"));
        Assert.All(
            [more["trades"]["payer"]["vega"], more["trades"]["payer"]["bucketedCs01"]["5"], more["trades"]["swap"]["halfStep"]["pv"]],
            measure => Assert.True((double)measure["stdError"] > 0));
    }

    [Fact]
    public void Controls_never_add_to_the_error_of_risk()
    {
        static double Error(string technique) => (double)Sample.Value(Sample.With(
            "\"method\"", """ "risk": ["cs01"], "method" """, WithMethod($"'paths': 50000, 'varianceReduction': '{technique}'")))
            ["trades"]["payer"]["cs01"]["stdError"];

        Near.Relative(Error("none"), Error("auto"), 0.01);
    }

    [Fact]
    public void Blacks_vega_is_for_one_point_of_volatility()
    {
        static string Black(double volatility) => $$"""
            { "discount": { "rate": 0.03 }, "issuers": [ { "id": "X", "hazard": 0.03 } ], "risk": ["vega"],
              "model": { "type": "black", "volatility": {{volatility}} },
              "trades": [ { "id": "o", "type": "cdsOption", "expiry": 1, "maturity": 5, "strikeBp": 200 } ] }
            """;

        var (before, after) = (Sample.Value(Black(0.4)), Sample.Value(Black(0.41)));
        Near.Relative(after.Measure("o", "pv") - before.Measure("o", "pv"), before.Measure("o", "vega"), 1e-9);
    }

    [Theory]
    [InlineData("'paths': 1001, 'varianceReduction': ['antithetic']", "method.paths: must be even")]
    [InlineData("'varianceReduction': ['antithetics']", "did you mean \"antithetic\"")]
    [InlineData("'targetStdError': 0", "method.targetStdError: must be above 0")]
    public void A_mistake_is_refused_by_name(string keys, string message) =>
        Assert.Contains(message, Assert.Single(Sample.Problems(WithMethod(keys))));

    private static string WithMethod(string keys) => Sample.With("\"paths\": 3000", keys.Replace('\'', '"'), Sample.Simulated);
}
