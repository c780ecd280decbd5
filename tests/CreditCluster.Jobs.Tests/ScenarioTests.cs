using System.Text.Json.Nodes;
using CsCheck;

namespace CreditCluster.Jobs.Tests;

/// <summary>The profits of trades on one issuer. The expected ones come from second jobs that have no scenarios.</summary>
public sealed class ScenarioTests
{
    private const string Swap = "'type': 'cds', 'maturity': '4Y', 'couponBp': 100";
    private const string Option = "'type': 'cdsOption', 'expiry': '1Y', 'maturity': '3Y', 'strikeBp': 250, 'frontEndProtection': true";
    private const string Bermudan = "'type': 'cdsOption', 'exerciseDates': [0.5, 1, 1.5], 'maturity': 3, 'strikeBp': 250";
    private const string Jcir = "'type': 'jcir', 'initial': 0.004, 'meanReversion': 0.3, 'longRunMean': 0.006, 'volatility': VOL";

    private static readonly Gen<Market> Moves = Gen.Select(
        Gen.Double[0.7, 2], Gen.Double[-10, 40], Gen.Double[-200, 200], Gen.Double[-0.2, 0.2], Gen.Double[0.5, 1.5],
        (factor, shift, rate, recovery, volatility) => new Market(factor, shift, rate, recovery, volatility));

    public static TheoryData<string, string, string> Trades => new()
    {
        { "", Swap, "analytic" },
        { "", "'type': 'cds', 'maturity': 4.3, 'couponBp': 500, 'side': 'seller'", "analytic" },
        { "", "'type': 'bond', 'maturity': '4Y', 'coupon': 0.04", "analytic" },
        { "", "'type': 'recoveryLock', 'maturity': 3, 'strike': 0.3", "analytic" },
        { "'type': 'black', 'volatility': VOL", Option, "analytic" },
        { Jcir, Swap, "analytic" },
        { Jcir, Option, "analytic" },
        { Jcir, Swap, "monteCarlo" },
        { Jcir, Option, "monteCarlo" },
        { Jcir, Bermudan, "pde" },
        { Jcir, Bermudan, "monteCarlo" },
        { "'type': 'jumpSquareRoot', 'meanReversion': 0.3, 'volatility': VOL", Swap, "monteCarlo" },
        { "'type': 'hullWhite', 'meanReversion': 0.3, 'volatility': VOL", Option, "analytic" },
        { "'type': 'overbeckSchmidt'", Swap, "monteCarlo" },
    };

    [Theory]
    [MemberData(nameof(Trades))]
    public void A_profit_is_that_of_a_second_job_with_the_moved_inputs_written_out(string model, string trade, string method)
    {
        var today = Sample.Value(Job(Market.Today, model, trade, method)).Measure("t", "pv");

        Moves.ForAll(method == "analytic" ? 5 : 1, move =>
        {
            var result = Sample.Value(Job(Market.Today, model, trade, method, $"'scenarios': [ {{ 'id': 's', {move.Keys} }} ],"));
            var moved = Sample.Value(Job(move, model, trade, method)).Measure("t", "pv");

            // Without control variates, the two simulations have the same paths and payoffs.
            Near.Absolute(moved - today, Pnl(result, "s"), 1e-11);
            Assert.Equal(today, result.Measure("t", "pv"));
            Assert.Equal(method == "monteCarlo", (double?)result["trades"]["t"]["pnl"]["s"]["stdError"] > 0);
        });
    }

    [Theory]
    [MemberData(nameof(Trades))]
    public void No_move_gives_0_and_a_basis_point_gives_cs01_and_a_default_the_jump(string model, string trade, string method)
    {
        const string Keys = """
            'risk': ['cs01', 'ir01', 'jumpToDefault'],
            'scenarios': [ { 'id': 'still', 'spreadFactor': 1 }, { 'id': 'bp', 'spreadShiftBp': 1 }, { 'id': 'rate', 'rateShiftBp': 1 },
                           { 'id': 'gone', 'defaults': ['X'], 'spreadShiftBp': -5000 } ],
            """;
        var result = Sample.Value(Job(Market.Today, model, trade, method, Keys));

        // A bump keeps a simulated Bermudan's exercise rule, and a scenario finds it again.
        var tolerance = (trade, method) == (Bermudan, "monteCarlo") ? 3e-5 : 1e-12;
        Assert.Equal(["still", "bp", "rate", "gone"], result["trades"]["t"]["pnl"].AsObject().Select(each => each.Key));
        Assert.Equal(0, Pnl(result, "still"));
        Near.Absolute(result.Measure("t", "cs01"), Pnl(result, "bp"), tolerance);
        Near.Absolute(result.Measure("t", "ir01"), Pnl(result, "rate"), tolerance);
        Near.Absolute(result.Measure("t", "jumpToDefault"), Pnl(result, "gone"), 1e-15);
    }

    [Theory]
    [InlineData("analytic")]
    [InlineData("monteCarlo")]
    public void A_scenario_that_one_curve_cannot_follow_fails_for_its_trades_alone(string method)
    {
        var result = Value($$"""
            { 'discount': { 'rate': 0.03 }, 'totals': { 'by': ['issuer'] }, 'method': { 'type': '{{method}}', 'paths': 512 },
              'issuers': [ { 'id': 'tight', 'quotes': [ { 'maturity': 5, 'spreadBp': 20 } ] },
                           { 'id': 'wide', 'quotes': [ { 'maturity': 5, 'spreadBp': 300 } ] } ],
              'trades': [ { 'id': 't', 'type': 'cds', 'issuer': 'tight', 'maturity': 5 },
                          { 'id': 'u', 'type': 'cds', 'issuer': 'wide', 'maturity': 5 } ],
              'scenarios': [ { 'id': 'rally', 'spreadShiftBp': -50 }, { 'id': 'wider', 'spreadShiftBp': 50 } ] }
            """);

        var error = Assert.Single(result["errors"].AsArray());
        Assert.Equal(("partial", "scenarioFailed", "t"), ((string)result["status"], (string)error["code"], (string)error["trade"]));
        Assert.Matches("\"rally\".*negative hazard rate", (string)error["message"]);
        Assert.Equal(["wider"], result["trades"]["t"]["pnl"].AsObject().Select(each => each.Key));

        var all = result["totals"]["all"]["pnl"];
        Assert.Equal((Pnl(result, "rally", "u"), 1), ((double)all["rally"]["value"], (int)all["rally"]["missing"]));
        Assert.Null(all["wider"]["missing"]);
        Assert.Equal(1, (int)result["totals"]["issuer"]["tight"]["pnl"]["rally"]["missing"]);
        Assert.Null(result["totals"]["issuer"]["wide"]["pnl"]["rally"]["missing"]);
    }

    [Fact]
    public void One_copy_moves_alone_and_a_defaulted_issuer_only_with_its_recovery()
    {
        var result = Value("""
            { 'valuationDate': '2024-03-14', 'discount': { 'rate': 0.03 },
              'issuers': [ { 'id': 'N', 'copies': 2, 'hazard': 0.02 }, { 'id': 'D', 'defaulted': true, 'recovery': 0.3 } ],
              'trades': [ { 'id': 't', 'type': 'cds', 'issuer': '*', 'maturity': '5Y', 'couponBp': 100 },
                          { 'id': 'old', 'type': 'cds', 'issuer': 'D', 'maturity': '2023-12-20', 'couponBp': 100 } ],
              'scenarios': [ { 'id': 'one', 'issuers': { 'N-2': { 'spreadFactor': 2 } } },
                             { 'id': 'auction', 'spreadFactor': 2, 'recoveryShift': -0.1, 'defaults': ['D'] } ] }
            """);

        Assert.Equal(0, Pnl(result, "one", "t/N-1"));
        Assert.InRange(Pnl(result, "one", "t/N-2"), 0.045, 0.06);
        Near.Absolute(0.1, Pnl(result, "auction", "t/D"), 1e-15);
        Assert.Equal(0, Pnl(result, "auction", "old"));
    }

    [Fact]
    public void A_simulated_totals_profit_has_the_error_of_the_sum_on_each_path()
    {
        var job = Job(Market.Today, Jcir, Option, "monteCarlo", "'totals': {}, 'scenarios': [ { 'id': 's', 'spreadFactor': 1.3 } ],");
        var hedge = $"{{ 'id': 'hedge', {Option}, 'notional': 3 }},".Replace('\'', '"');
        var result = Sample.Value(Sample.With("\"trades\": [", $"\"trades\": [ {hedge}", job));

        var ofOne = (double)result["trades"]["t"]["pnl"]["s"]["stdError"];
        Near.Relative(4 * ofOne, (double)result["totals"]["all"]["pnl"]["s"]["stdError"], 1e-9);
    }

    [Fact]
    public void The_profit_on_a_curve_in_upfronts_has_no_jump_where_its_spreads_start_to_move()
    {
        var result = Value("""
            { 'valuationDate': '2024-03-14', 'discount': { 'rate': 0.03 },
              'issuers': [ { 'id': 'X', 'quotes': [ { 'maturity': '5Y', 'couponBp': 100, 'price': 85 } ] } ],
              'trades': [ { 'id': 't', 'type': 'cds', 'maturity': '5Y', 'couponBp': 500 } ],
              'scenarios': [ { 'id': 'kept', 'recoveryShift': -0.2, 'rateShiftBp': 100 },
                             { 'id': 'moved', 'recoveryShift': -0.2, 'rateShiftBp': 100, 'spreadShiftBp': 1e-6 } ] }
            """);

        Near.Absolute(Pnl(result, "kept"), Pnl(result, "moved"), 1e-9);
        Assert.NotEqual(0, Pnl(result, "kept"), 1e-4);
    }

    private static JsonNode Value(string job) => Sample.Value(job.Replace('\'', '"'));

    private static double Pnl(JsonNode result, string scenario, string trade = "t") =>
        (double)result["trades"][trade]["pnl"][scenario]["value"];

    private static string Job(Market market, string model, string trade, string method, string keys = "")
    {
        var volatility = model.Contains("black") ? 0.5 : model.Contains("hullWhite") ? 0.004 : 0.05;
        var modelKey = model == "" ? "" : $"'model': {{ {model.Replace("VOL", $"{volatility * market.Volatility:R}")} }},";
        double Spread(double bp) => market.Factor * bp + market.ShiftBp;
        return $$"""
            { 'valuationDate': '2024-03-14', {{modelKey}} {{keys}}
              'discount': { 'zeroRates': [[1, {{0.02 + market.RateBp / 1e4:R}}], [5, {{0.035 + market.RateBp / 1e4:R}}]] },
              'issuers': [ { 'id': 'X', 'recovery': {{0.4 + market.Recovery:R}}, 'quotes': [
                { 'maturity': '1Y', 'spreadBp': {{Spread(180):R}} },
                { 'maturity': '3Y', 'quotedSpreadBp': {{Spread(230):R}}, 'couponBp': 100 },
                { 'maturity': '5Y', 'spreadBp': {{Spread(260):R}} } ] } ],
              'trades': [ { 'id': 't', {{trade}} } ],
              'method': { 'type': '{{method}}', 'paths': 2048, 'stepsPerYear': 4, 'varianceReduction': 'none' } }
            """.Replace('\'', '"');
    }

    /// <summary>A market, as its distance from today's.</summary>
    private sealed record Market(double Factor, double ShiftBp, double RateBp, double Recovery, double Volatility)
    {
        public static Market Today { get; } = new(1, 0, 0, 0, 1);

        public string Keys =>
            $"'spreadFactor': {Factor:R}, 'spreadShiftBp': {ShiftBp:R}, 'rateShiftBp': {RateBp:R}, " +
            $"'recoveryShift': {Recovery:R}, 'volatilityFactor': {Volatility:R}";
    }
}
