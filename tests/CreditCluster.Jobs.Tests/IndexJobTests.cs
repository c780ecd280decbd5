using System.Text.Json.Nodes;
using CsCheck;
using static System.FormattableString;
using static CreditCluster.Jobs.Tests.Sample;

namespace CreditCluster.Jobs.Tests;

public sealed class IndexJobTests
{
    private const string Text = """
        {
          "valuationDate": "2024-03-14",
          "discount": { "rate": 0.03 },
          "issuers": [
            { "id": "A", "recovery": 0.4, "quotes": [ { "maturity": "3Y", "spreadBp": 40 }, { "maturity": "5Y", "spreadBp": 60 } ] },
            { "id": "B", "recovery": 0.3, "quotes": [ { "maturity": "5Y", "spreadBp": 120 } ] },
            { "id": "C", "recovery": 0.4, "quotes": [ { "maturity": "5Y", "spreadBp": 200 } ] }
          ],
          "indices": [ {
            "id": "IX", "couponBp": 100, "constituents": ["A", "B", "C"],
            "quotes": [ { "maturity": "3Y", "spreadBp": 100 }, { "maturity": "5Y", "spreadBp": 115 } ],
            "defaults": [ { "date": "2024-01-10", "recovery": 0.25 } ],
            "model": { "type": "pedersen", "volatility": 0.5 },
            "baseCorrelations": [[0.3, 0.3], [0.5, 0.4]]
          } ],
          "trades": [
            { "id": "swap", "type": "indexCds", "index": "IX", "maturity": "5Y", "notional": 4e6 },
            { "id": "option", "type": "indexOption", "expiry": "2024-06-19", "maturity": "5Y", "strikeBp": 120, "notional": 4e6 },
            { "id": "tranche", "type": "indexTranche", "maturity": "5Y", "attachment": 0.3, "detachment": 0.5, "couponBp": 100 }
          ]
        }
        """;

    private const string Quotes = """
        "quotes": [ { "maturity": "3Y", "spreadBp": 100 }, { "maturity": "5Y", "spreadBp": 115 } ],
        """;

    private const string Correlations = "\"baseCorrelations\": [[0.3, 0.3], [0.5, 0.4]]";

    private const string Jcir = """
        "type": "jcir", "initial": 0.005, "meanReversion": 0.2, "longRunMean": 0.01, "volatility": 0.06, "jumpRate": 1, "jumpMean": 0.003
        """;

    private static readonly string[] TradeIds = ["swap", "option", "tranche"];

    [Fact]
    public void The_adjusted_constituents_reprice_the_index() => Gen.Select(Gen.Double[20, 400], Gen.Double[80, 104]).ForAll(15, sample =>
    {
        var (spread, price) = sample;
        var bySpread = Value(With(Quotes, Invariant($$"""
            "quotes": [ { "maturity": "3Y", "spreadBp": {{0.9 * spread}} }, { "maturity": "5Y", "spreadBp": {{spread}} } ],
            """), Text));
        var byPrice = Value(With(Quotes, Invariant($$""" "quotes": [ { "maturity": "5Y", "price": {{price}} } ], """), Text));

        Assert.Equal(spread, bySpread.Measure("swap", "quotedSpreadBp"), 1e-7);
        Assert.Equal(price, byPrice.Measure("swap", "price"), 1e-9);
        Assert.Equal(0.75 * 4e6 * (100 - price) / 100, byPrice.Measure("swap", "upfront"), 1e-4);
    });

    [Fact]
    public void Without_quotes_an_index_swap_is_the_sum_of_swaps_on_its_constituents()
    {
        var singleNames = """{ "id": "name", "type": "cds", "issuer": "*", "maturity": "5Y", "couponBp": 100, "notional": 1e6 },""";
        var job = With("\"trades\": [", $"\"trades\": [ {singleNames}", With(Quotes, "", Text));

        var result = Value(WithKeys("\"risk\": [\"cs01\", \"ir01\", \"recovery01\", \"issuerCs01\"]", job));

        foreach (var measure in new[] { "pv", "upfront", "accrued", "cs01", "ir01", "recovery01" })
            Assert.Equal("ABC".Sum(name => result.Measure($"name/{name}", measure)), result.Measure("swap", measure), 1e-6);
        Assert.Equal(result.Measure("name/B", "cs01"), (double)result["trades"]["swap"]["issuerCs01"]["B"]["value"], 1e-6);
    }

    [Theory]
    [InlineData("cs01", "100 }, { \"maturity\": \"5Y\", \"spreadBp\": 115", "101 }, { \"maturity\": \"5Y\", \"spreadBp\": 116")]
    [InlineData("ir01", "\"rate\": 0.03", "\"rate\": 0.0301")]
    [InlineData("vega", "\"volatility\": 0.5", "\"volatility\": 0.51")]
    [InlineData("correlation01", "0.3], [0.5, 0.4]", "0.31], [0.5, 0.41]")]
    public void A_sensitivity_is_the_change_to_a_job_with_the_move_written_out(string measure, string before, string after)
    {
        var result = Value(WithKeys($"\"risk\": [\"{measure}\"], \"totals\": {{}}"));
        var moved = Value(With(before, after, Text));

        var changes = TradeIds.Select(id => moved.Measure(id, "pv") - result.Measure(id, "pv")).ToList();
        foreach (var (id, change) in TradeIds.Zip(changes))
            Assert.Equal(change, (double?)result["trades"][id][measure]?["value"] ?? 0, 1e-6);
        Assert.Equal(changes.Sum(), (double)result["totals"]["all"][measure]["value"], 1e-6);
        Assert.NotEqual(0, changes.Sum());
        Assert.False(result.Warns("noRisk"));
    }

    [Fact]
    public void An_option_jumps_to_the_value_that_it_has_once_the_name_has_defaulted()
    {
        var unquoted = With("\"strikeBp\": 120", "\"strikeBp\": 120, \"tradeDate\": \"2024-03-01\"", With(Quotes, "", Text));
        var defaulted = With("\"defaults\": [", """ "defaults": [ { "date": "2024-03-14", "recovery": 0.3 }, """, unquoted);

        var result = Value(WithKeys("\"risk\": [\"issuerJumpToDefault\"]", unquoted));
        var after = Value(With("[\"A\", \"B\", \"C\"]", "[\"A\", \"C\"]", defaulted));

        var jump = (double)result["trades"]["option"]["issuerJumpToDefault"]["B"]["value"];
        Assert.Equal(after.Measure("option", "pv") - result.Measure("option", "pv"), jump, 1e-6);
        Assert.InRange(jump, 5e5, 7e5);
    }

    [Fact]
    public void Tranche_quotes_that_no_correlation_reaches_fail_only_the_tranches()
    {
        const string Unreachable = """ "trancheQuotes": [ { "maturity": "5Y", "attachment": 0, "detachment": 0.5, "spreadBp": 90000 } ] """;

        var result = Value(With(Correlations, Unreachable, Text));

        Assert.Equal(["swap", "option"], result["trades"].AsObject().Select(trade => trade.Key));
        var error = Assert.Single(result["errors"].AsArray());
        Assert.Equal(("tranche", "noBaseCorrelation"), ((string)error["trade"], (string)error["code"]));
        Assert.StartsWith("index IX: ", (string)error["message"]);
    }

    [Fact]
    public void A_cs01_that_cannot_move_every_constituent_is_warned_of()
    {
        var job = With("\"quotes\": [ { \"maturity\": \"5Y\", \"spreadBp\": 200 } ]", "\"hazard\": 0.03", With(Quotes, "", Text));

        Assert.Contains("no quotes, such as C", Value(WithKeys("\"risk\": [\"cs01\"]", job))["warnings"].ToJsonString());
    }

    [Fact]
    public void A_series_that_has_matured_and_has_no_volatility_stops_nothing()
    {
        const string Old = """
            "indices": [ { "id": "old", "couponBp": 100, "quotes": [ { "maturity": "2020-06-20", "spreadBp": 50 } ],
                           "model": { "type": "pedersen" } },
            """;
        var job = With("\"indices\": [", Old, Text).Replace("\"indexOption\",", "\"indexOption\", \"index\": \"IX\",");

        var result = Value(With("\"indexTranche\",", "\"indexTranche\", \"index\": \"IX\",", job));

        Assert.Equal("succeeded", (string)result["status"]);
        Assert.True(result.Warns("noQuotes"));
    }

    [Fact]
    public void A_tranche_quote_that_gives_no_correlation_is_warned_of()
    {
        const string ToTheTop = """
            "trancheQuotes": [ { "maturity": "5Y", "attachment": 0, "detachment": 0.3, "spreadBp": 450 },
                               { "maturity": "5Y", "attachment": 0.3, "detachment": 1, "spreadBp": 90 } ]
            """;

        var result = Value(With(Correlations, ToTheTop, Text));

        Assert.Contains("the tranche from 0.3 to 1 is not repriced", result["warnings"].ToJsonString());
    }

    [Fact]
    public void A_calibration_finds_a_model_for_the_smile_that_the_model_gave()
    {
        var given = With("\"type\": \"pedersen\", \"volatility\": 0.5", Jcir, Text);
        var volatility = Value(given).Measure("option", "impliedVol");
        var quotes = Invariant($$"""
            "optionQuotes": [ { "expiry": "2024-06-19", "maturity": "5Y", "strikeBp": 120, "impliedVol": {{volatility}} } ], "defaults"
            """);
        const string Calibration = """
            "calibration": { "starts": 2, "fixed": ["initial", "meanReversion", "longRunMean", "volatility", "jumpRate"] }
            """;

        var result = Value(WithKeys(Calibration, With("\"defaults\"", quotes, With(", \"jumpMean\": 0.003", "", given))));

        Assert.Equal(0.003, (double)result["indices"]["IX"]["parameters"]["jumpMean"], 1e-6);
        Assert.Equal(volatility, result.Measure("option", "impliedVol"), 1e-5);
    }

    [Theory]
    [InlineData("\"spreadBp\": 115", "\"spreadBp\": 5", "index IX: the quoted spread of 5 bp at maturity 5Y is so low")]
    [InlineData("\"spreadBp\": 60", "\"spreadBp\": 1", "index IX: it holds A, which could not be fitted")]
    [InlineData("\"spreadBp\": 60", "\"spreadBp\": -1", "index IX: it holds A, which is invalid")]
    public void An_index_that_cannot_be_fitted_fails_only_its_own_trades(string before, string after, string message)
    {
        var job = With("\"trades\": [", """ "trades": [ { "id": "other", "type": "cds", "issuer": "B", "maturity": "5Y" }, """, Text);

        var result = Value(WithKeys("\"onInvalid\": \"skip\"", With(before, after, job)));

        Assert.Equal(["other"], result["trades"].AsObject().Select(trade => trade.Key));
        var errors = result["errors"].AsArray().Where(error => error["trade"] is not null).ToList();
        Assert.Equal(TradeIds, errors.Select(error => (string)error["trade"]));
        Assert.All(errors, error => Assert.StartsWith(message, (string)error["message"]));
    }

    [Fact]
    public void A_simulated_option_has_the_same_bits_in_any_batches_and_its_error_is_the_total_s()
    {
        var job = With("\"type\": \"pedersen\", \"volatility\": 0.5", Jcir, Text);
        job = WithKeys("""
            "method": { "type": "monteCarlo", "paths": 4096 }, "risk": ["cs01", "vega"], "totals": {}
            """, job);

        var result = Value(job);

        Assert.Equal((string)result["fingerprint"], (string)Value(job, batchPaths: 512)["fingerprint"]);
        Assert.Equal(["analytic", "monteCarlo", "analytic"], TradeIds.Select(id => (string)result["trades"][id]["method"]));
        Assert.Equal((double)result["trades"]["option"]["pv"]["stdError"], (double)result["totals"]["all"]["pv"]["stdError"], 1e-9);
        var exact = Value(With("monteCarlo\", \"paths\": 4096", "analytic\"", job));
        foreach (var measure in new[] { "pv", "cs01", "vega" })
        {
            var stdError = (double)result["trades"]["option"][measure]["stdError"];
            Assert.Equal(exact.Measure("option", measure), result.Measure("option", measure), 4 * stdError);
        }
    }

    [Theory]
    [InlineData("\"B\", \"C\"]", "\"B\", \"X\"]", "line 10, column 61: indices[0].constituents[2] (index \"IX\"): unknown issuer \"X\"")]
    [InlineData("2024-01-10", "2024-03-15", "defaults[0].date (index \"IX\"): must be no later than the valuation date, 2024-03-14")]
    [InlineData("\"strikeBp\": 120", "\"strikeBp\": 120, \"strikePrice\": 99", "give either \"strikeBp\" or \"strikePrice\", not both")]
    [InlineData("\"strikeBp\": 120", "\"strikePrice\": 0.99", "strikePrice (trade \"option\"): must be from 2 to 200")]
    [InlineData("\"id\": \"IX\",", "\"id\": \"IX\", \"size\": 125,", "must be 4, for 3 constituents and 1 defaults")]
    [InlineData("\"index\": \"IX\"", "\"index\": \"IY\"", "unknown index \"IY\"")]
    [InlineData("\"index\": \"IX\"", "\"couponBp\": 500", "must be that of its index, 100")]
    [InlineData("\"id\": \"C\",", "\"id\": \"C\", \"defaulted\": true,", "issuer \"C\" has defaulted: list it under \"defaults\"")]
    [InlineData(Correlations, "\"currency\": \"USD\"", "a tranche needs \"trancheQuotes\" or \"baseCorrelations\"")]
    [InlineData(
        Correlations,
        """
        "trancheQuotes": [ { "maturity": "5Y", "attachment": 0, "detachment": 0.3, "spreadBp": 900 },
                           { "maturity": "5Y", "attachment": 0.4, "detachment": 0.5, "spreadBp": 90 } ]
        """,
        "trancheQuotes[1].attachment (index \"IX\"): 0.4 leaves a gap: it must attach at 0.3")]
    public void A_mistake_gets_one_message_with_its_place_and_cause(string before, string after, string message) =>
        Assert.Contains(message, Assert.Single(Problems(With(before, after, Text))));

    [Fact]
    public void A_job_with_indices_needs_no_issuers_unless_a_trade_is_on_one()
    {
        var job = JsonNode.Parse(With("\"constituents\": [\"A\", \"B\", \"C\"]", "\"size\": 4", Text)).AsObject();
        job.Remove("issuers");

        Assert.Equal("succeeded", (string)Value(job.ToJsonString())["status"]);
        job["trades"].AsArray().Add(JsonNode.Parse("""{ "id": "name", "type": "cds", "maturity": "5Y" }"""));
        Assert.Contains("the job has no \"issuers\"", Assert.Single(Problems(job.ToJsonString())));
    }

    private static string WithKeys(string keys, string job = Text) => With("\"discount\"", $"{keys}, \"discount\"", job);
}
