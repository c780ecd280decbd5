namespace CreditCluster.Jobs.Tests;

public sealed class PassageJobTests
{
    private const string Job = """
        { "discount": { "rate": 0.05 },
          "issuers": [ { "id": "X", "hazard": 0.03 } ],
          "model": { "type": "firstPassage", "barrier": -3, "level": 0, "meanReversion": 1, "initialVariance": 0.2,
                     "theta": [[1, 0.1], [2, 0.3]], "jumpRate": 1, "jumpSizes": [[0.1, 0.95], [50, 0.05]] },
          "trades": [
            { "id": "note", "type": "leveragedNote", "maturity": 1, "leverage": 5, "trigger": 0.6, "monitoringPerYear": 4 },
            { "id": "view", "type": "spreadScenarios", "maturity": 1, "tenors": ["1Y"], "datesPerYear": 2 } ],
          "method": { "paths": 5000 } }
        """;

    [Theory]
    [InlineData("[50, 0.05]", "[50, 0.06]", "model.jumpSizes: the probabilities must sum to 1, but sum to 1.01")]
    [InlineData("'level': 0", "'level': -3", "model.level: must be above the barrier, -3")]
    [InlineData("[2, 0.3]", "[2, -0.3]", "model.theta[1][1]: must be from 0")]
    [InlineData("'trigger': 0.6", "'trigger': 0", "trigger (trade 'note'): must be above 0")]
    [InlineData("'level': 0", "'barrierHorizon': 20", "give either 'barrier' or 'barrierHorizon'")]
    [InlineData(
        "'maturity': 1, 'tenors': ['1Y'], 'datesPerYear': 2", "'maturity': 30, 'datesPerYear': 365", "more than the limit of 5,000")]
    public void A_mistake_is_refused_by_name(string old, string mistake, string message) => Assert.Contains(
        message.Replace('\'', '"'), Assert.Single(Sample.Problems(Sample.With(old.Replace('\'', '"'), mistake.Replace('\'', '"'), Job))));

    // The density of the open notes, carried from date to date by quadrature in NumPy.
    [Theory]
    [InlineData(0.001, 1000, true, 0.0143265, 4.5004, 8)]
    [InlineData(0.001, 20_000, false, 0.0143265, 4.5004, 1)]
    [InlineData(2, 20_000, true, 0.9999957, 29_643.7, 200)]
    public void Few_defaults_or_few_survivors_give_a_warning_and_values_within_their_errors(
        double hazard, int paths, bool warns, double probability, double feeBp, double mostFeeError)
    {
        var result = Sample.Value($$"""
            { "discount": { "rate": 0.05 }, "issuers": [ { "id": "X", "hazard": {{hazard}} } ], "model": { "type": "overbeckSchmidt" },
              "trades": [ { "id": "note", "type": "leveragedNote", "maturity": 5, "leverage": 5, "trigger": 0.6, "monitoringPerYear": 4 } ],
              "method": { "paths": {{paths}} } }
            """);

        Assert.Equal(warns, result.Warns("fewDefaults"));
        Assert.InRange(result.Measure("note", "triggerProbability"), 0, 1);

        // The error is that of counting the triggers, since a sample in which all paths trigger shows none.
        var countingError = Math.Sqrt(probability * (1 - probability) / paths);
        Near.Sampled(probability, result.Measure("note", "triggerProbability"), countingError);

        var feeError = (double)result["trades"]["note"]["gapFeeBp"]["stdError"];
        Assert.InRange(feeError, double.Epsilon, mostFeeError);
        Near.Sampled(feeBp, result.Measure("note", "gapFeeBp"), feeError);
    }

    [Fact]
    public void Scenarios_of_an_issuer_that_never_survives_leave_the_other_trades_alone()
    {
        var result = Sample.Value("""
            { "discount": { "rate": 0 }, "model": { "type": "overbeckSchmidt" }, "method": { "paths": 2048 },
              "issuers": [ { "id": "A", "hazard": 100 }, { "id": "B", "hazard": 0.02 } ],
              "trades": [ { "id": "view", "type": "spreadScenarios", "maturity": 10, "issuer": "A", "datesPerYear": 1 },
                          { "id": "q", "type": "survival", "maturity": 5, "issuer": "B" } ] }
            """);

        Near.Relative(Math.Exp(-0.1), result.Measure("q", "probability"), 1e-12);
    }

    [Fact]
    public void A_model_that_takes_nothing_from_the_curve_says_so()
    {
        Assert.True(Sample.Value(Job).Warns("curveIgnored"));
        Assert.False(Sample.Value(Sample.With("\"barrier\": -3", "\"barrierHorizon\": 20", Job)).Warns("curveIgnored"));
    }

    [Fact]
    public void Scenarios_are_the_same_for_any_batches() =>
        Assert.Equal((string)Sample.Value(Job, 512)["fingerprint"], (string)Sample.Value(Job, 4096)["fingerprint"]);

    [Fact]
    public void A_curve_out_of_reach_gets_the_best_fit_and_a_warning_and_the_parameters_can_be_pasted()
    {
        var job = Sample.With("0.03", "0.001", Job);
        var fitted = Sample.Value(Sample.With("\"method\"", """ "calibration": { "starts": 2 }, "method" """, job));
        var pasted = Sample.Value(Sample.With("\"hazard\"", $"\"parameters\": {fitted["issuers"]["X"]["parameters"]}, \"hazard\"", job));

        // The jumps alone default more often than this curve, so no variance at all comes nearest.
        Assert.Equal(0, (double)fitted["issuers"]["X"]["parameters"]["theta"][0][1], 1e-2);
        Assert.Contains("poorFit", fitted["warnings"].AsArray().Select(warning => (string)warning["code"]));
        Assert.Equal(fitted.Measure("note", "gapFeeBp"), pasted.Measure("note", "gapFeeBp"));
    }
}
