using System.Text.Json.Nodes;
using static CreditCluster.Jobs.Tests.ExposureJob;

namespace CreditCluster.Jobs.Tests;

/// <summary>Facts that a netting set's measures must meet, whatever the market.</summary>
public sealed class ExposureTests
{
    private static readonly string[] Profiles = ["epe", "ene", "pfe"];

    [Fact]
    public void On_a_coupon_date_a_bought_swaps_epe_is_the_payer_option_and_its_ene_the_receiver()
    {
        static string Option(string right, string expiry) =>
            $"{{ 'id': '{right}{expiry}', 'type': 'cdsOption', 'issuer': 'ACME', 'right': '{right}', 'expiry': {expiry}, " +
            "'maturity': 5, 'strikeBp': 200, 'notional': 1e7 }";

        string[] dates = ["0.25", "1", "4.5"];
        var options = string.Join(", ", dates.SelectMany(date => new[] { Option("payer", date), Option("receiver", date) }));
        var sets = $"{{ 'id': 's', 'counterparty': 'BANK', 'trades': ['bought'], 'dates': [{string.Join(", ", dates)}] }}";
        var result = Sample.Value(Of($"{Bought}, {options}", sets, method: "'paths': 50000, 'stepsPerYear': 24"));

        foreach (var date in dates)
        {
            Assert.Equal("analytic", (string)result["trades"][$"payer{date}"]["method"]);
            AssertEstimates(result.Measure($"payer{date}", "pv"), result["nettingSets"]["s"]["epe"][date]);
            AssertEstimates(result.Measure($"receiver{date}", "pv"), result["nettingSets"]["s"]["ene"][date]);
        }
    }

    [Fact]
    public void A_pfe_that_collateral_caps_is_the_threshold()
    {
        const string Set = "{ 'id': 's', 'counterparty': 'BANK', 'dates': [1], 'collateral': { 'threshold': 150000 } }";
        var pfe = SetsOf(Of(Bought, Set, method: "'paths': 20000, 'stepsPerYear': 12"))["s"]["pfe"]["1"];

        Near.Relative(150_000, pfe.Value(), 1e-12);
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(6, true)]
    public void A_distressed_issuers_exposure_starts_at_its_value_or_is_warned_of(double intensity, bool isWarnedOf)
    {
        var result = Sample.Value($$"""
            { "discount": { "rate": 0.03 }, "method": { "paths": 512 },
              "issuers": [ { "id": "X", "model": { "type": "jcir", "initial": {{intensity}}, "meanReversion": 0.05, "longRunMean": 1,
                                                   "volatility": 0.05 } }, { "id": "BANK", "hazard": 0.02 } ],
              "trades": [ { "id": "t", "type": "cds", "issuer": "X", "maturity": 30, "couponBp": 500 } ],
              "nettingSets": [ { "id": "s", "counterparty": "BANK", "dates": [0.00001] } ] }
            """);

        Assert.Equal(isWarnedOf, result.Warns("inexactCloseOut"));
        Near.Relative(result.Measure("t", "pv"), result["nettingSets"]["s"]["epe"]["0.00001"].Value(), isWarnedOf ? 0.01 : 1e-4);
    }

    [Theory]
    [InlineData(2_000, true)]
    [InlineData(30_000, false)]
    public void Too_few_defaults_in_a_margin_period_are_warned_of(int paths, bool isWarnedOf)
    {
        // The issuer defaults in 14 days with a chance of about 0.08%.
        var set = $"{{ 'id': 's', 'counterparty': 'BANK', 'dates': [0.5], {Margined} }}";

        Assert.Equal(isWarnedOf, Sample.Value(Of(Bought, set, method: $"'paths': {paths}, 'stepsPerYear': 12")).Warns("fewDefaults"));
    }

    [Fact]
    public void A_correlation_of_certain_intensities_has_no_effect()
    {
        var job = Of(Bought, "{ 'id': 's', 'counterparty': 'BANK', 'dates': [1] }", "'intensityCorrelation': 0.5,");

        Assert.False(Sample.Value(job).Warns("noEffect"));
        Assert.True(Sample.Value(Sample.With(Jcir.Replace('\'', '"'), "", job)).Warns("noEffect"));
    }

    [Theory]
    [InlineData(400, 0.5, 0.5, false)]
    [InlineData(5, 0, 0, false)]
    [InlineData(5, 0.5, 0, true)]
    [InlineData(5, 0, 0.5, true)]
    public void A_correlated_party_whose_intensity_can_be_negative_is_warned_of(
        int spreadBp, double ofIntensities, double ofDefaults, bool isWarnedOf)
    {
        var set = $"{{ 'id': 's', 'counterparty': 'BANK', 'dates': [1], 'defaultCorrelation': {ofDefaults} }}";
        var job = Of(Bought, set, $"'intensityCorrelation': {ofIntensities},");
        var result = Sample.Value(Sample.With("\"spreadBp\": 400", $"\"spreadBp\": {spreadBp}", job));

        Assert.Equal(isWarnedOf, result.Warns("negativeIntensity"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("'premium': 'continuous',")]
    public void The_mean_exposure_before_a_forward_swap_starts_is_its_value_today(string premium)
    {
        var swap = $"{{ 'id': 'f', 'type': 'cds', 'issuer': 'BOLT', {premium} 'start': 1.1, 'maturity': 4, 'couponBp': 20 }}";
        var result = Sample.Value(Of(swap, "{ 'id': 's', 'counterparty': 'BANK', 'dates': [0.01, 0.3, 1.1] }"));

        // So low a coupon leaves no path with a negative value.
        Assert.All(result["nettingSets"]["s"]["epe"].AsObject(), date => AssertEstimates(result.Measure("f", "pv"), date.Value));
    }

    [Theory]
    [InlineData("")]
    [InlineData(Margined)]
    [InlineData("'defaultCorrelation': 0.5")]
    public void Offsetting_trades_have_no_exposure(string keys)
    {
        var sold = Bought.Replace("'bought'", "'sold', 'side': 'seller'");
        var set = SetsOf(Of($"{Bought}, {sold}", SetWith(keys)))["s"];

        JsonNode[] measures = [set["cva"], set["dva"], set["effectiveEpe"], .. Profiles.Append("allocatedCva").SelectMany(Buckets)];
        Assert.All(measures, measure => Assert.Equal((0, 0), (measure.Value(), measure.StdError())));

        IEnumerable<JsonNode> Buckets(string name) => set[name].AsObject().Select(bucket => bucket.Value);
    }

    [Fact]
    public void Nothing_is_exposed_once_the_last_payment_is_before_the_margin_call()
    {
        var set = SetsOf(Of(Book, $"{{ 'id': 's', 'counterparty': 'BANK', 'dates': [3.02, 3.05, 9], {Margined} }}"))["s"];

        Assert.True(set["ene"]["3.02"].Value() > 0);
        Assert.All(Profiles, profile => Assert.Equal((0, 0), (set[profile]["3.05"].Value(), set[profile]["9"].Value())));
    }

    [Theory]
    [InlineData("")]
    [InlineData("'collateral': { 'threshold': 20000 }")]
    [InlineData(Margined)]
    [InlineData("'collateral': { 'marginPeriodDays': 300 }")]
    [InlineData("'defaultCorrelation': { 'ACME': 0.5 }")]
    [InlineData($"'defaultCorrelation': -0.3, {Margined}")]
    public void The_cva_by_trade_sums_to_the_cva(string keys)
    {
        var set = SetsOf(Of(Book, SetWith(keys), "'intensityCorrelation': 0.4,"))["s"];

        Assert.True(set["cva"].Value() > 0);
        Near.Relative(set["cva"].Value(), set["allocatedCva"].AsObject().Sum(trade => trade.Value.Value()), 1e-11);
    }

    /// <summary>
    /// This is a theorem only without a margin period or default correlation. With either, collateral that we have posted can be
    /// lost when the value then rises.
    /// </summary>
    [Fact]
    public void Collateral_without_a_margin_period_never_raises_the_cva()
    {
        int[] thresholds = [100_000_000, 100_000, 20_000, 0];
        var sets = thresholds.Select(each => $"{{ 'id': 's{each}', {Bilateral}, 'collateral': {{ 'threshold': {each} }} }}");
        var results = SetsOf(Of(Book, $"{{ 'id': 'open', {Bilateral} }}, {string.Join(", ", sets)}"));
        var cvas = Array.ConvertAll(thresholds, threshold => results[$"s{threshold}"]["cva"].Value());

        Assert.Equal(results["open"]["cva"].Value(), cvas[0]);
        Assert.Equal(cvas.Distinct().OrderDescending(), cvas);
        Assert.Equal(0, cvas[^1]);
    }

    [Fact]
    public void Default_correlation_moves_only_the_cva_and_its_parts()
    {
        var sets = SetsOf(Of(Book, $"{{ 'id': 'plain', {Bilateral} }}, {{ 'id': 'wrong', {Bilateral}, 'defaultCorrelation': 0.5 }}"));
        var moved = sets["plain"].AsObject().Where(measure => !JsonNode.DeepEquals(measure.Value, sets["wrong"][measure.Key]));

        Assert.Equal(["cva", "allocatedCva"], moved.Select(measure => measure.Key));
    }

    [Fact]
    public void A_sets_bits_depend_on_no_other_set_risk_scenario_or_size_of_batch()
    {
        const string Set = $"{{ 'id': 's', {Bilateral}, {Margined} }}";
        const string Other = "{ 'id': 'other', 'counterparty': 'BOLT', 'trades': ['long'], 'dates': [0.33] }";
        const string Method = "'paths': 20000, 'stepsPerYear': 4";
        const string Correlated = "'intensityCorrelation': 0.3,";
        const string Risk = "'risk': ['cs01'], 'scenarios': [ { 'id': 'wide', 'spreadFactor': 2, 'volatilityFactor': 1.2 } ],";

        var alone = SetsOf(Of(Book, Set, Correlated, Method))["s"].AsObject();
        var among = SetsOf(Of(Book, $"{Other}, {Set}", Correlated + Risk, Method), batchPaths: 1024)["s"];

        Assert.All(alone, measure => Assert.Equal(measure.Value.ToJsonString(), among[measure.Key].ToJsonString()));
    }

    [Fact]
    public void A_target_error_of_the_cva_is_reached_without_all_the_paths()
    {
        const double Target = 30;
        var method = $"'paths': 10000000, 'stepsPerYear': 4, 'targetStdError': {Target}";
        var cva = SetsOf(Of(Book, $"{{ 'id': 's', {Bilateral} }}", method: method))["s"]["cva"];

        Assert.InRange(cva.StdError(), Target / 3, Target);
    }
}
