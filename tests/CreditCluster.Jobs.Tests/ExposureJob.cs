using System.Text.Json.Nodes;

namespace CreditCluster.Jobs.Tests;

/// <summary>Jobs with netting sets, and ways to read their results. Their parts are written with single quotes.</summary>
internal static class ExposureJob
{
    public const string Jcir = """
        'model': { 'type': 'jcir', 'initial': 0.012, 'meanReversion': 0.4, 'longRunMean': 0.016, 'volatility': 0.11,
                   'jumpRate': 0.25, 'jumpMean': 0.012 },
        """;

    public const string Bought = "{ 'id': 'bought', 'type': 'cds', 'issuer': 'ACME', 'maturity': 5, 'couponBp': 200, 'notional': 1e7 }";

    /// <summary>Swaps on two issuers: spot and forward, at par and off it, with coupons and with a continuous premium.</summary>
    public const string Book = """
        { 'id': 'long', 'type': 'cds', 'issuer': 'ACME', 'maturity': 3, 'couponBp': 150, 'notional': 1e7 },
        { 'id': 'forward', 'type': 'cds', 'issuer': 'ACME', 'start': 0.6, 'maturity': 2, 'couponBp': 190, 'notional': 3e6,
          'side': 'seller' },
        { 'id': 'hedge', 'type': 'cds', 'issuer': 'BOLT', 'maturity': 1.7, 'couponBp': 330, 'notional': 6e6, 'side': 'seller' },
        { 'id': 'running', 'type': 'cds', 'issuer': 'BOLT', 'maturity': 2.5, 'couponBp': 300, 'notional': 2e6, 'premium': 'continuous' }
        """;

    /// <summary>The keys of a set of the <see cref="Book"/>, but for its id.</summary>
    public const string Bilateral = "'counterparty': 'BANK', 'own': 'US', 'dates': [0.1, 0.52, 1, 2]";

    public const string Margined = "'collateral': { 'threshold': 20000, 'ownThreshold': 5000, 'marginPeriodDays': 14 }";

    /// <summary>The <see cref="Bilateral"/> set "s", with any further keys.</summary>
    public static string SetWith(string keys) => $"{{ 'id': 's', {Bilateral}{(keys == "" ? "" : ", ")}{keys} }}";

    /// <param name="keys">Further keys of the job, each followed by a comma.</param>
    public static string Of(string trades, string sets, string keys = "", string method = "'paths': 1500, 'stepsPerYear': 12") => $$"""
        {
          'discount': { 'rate': 0.03 },
          'issuers': [
            { 'id': 'ACME', 'quotes': [ { 'maturity': 1, 'spreadBp': 130 }, { 'maturity': 3, 'spreadBp': 170 },
                                        { 'maturity': 5, 'spreadBp': 200 }, { 'maturity': 7, 'spreadBp': 210 } ] },
            { 'id': 'BOLT', 'recovery': 0.25, 'quotes': [ { 'maturity': 2, 'spreadBp': 320 }, { 'maturity': 5, 'spreadBp': 360 } ] },
            { 'id': 'BANK', 'recovery': 0.35, 'quotes': [ { 'maturity': 5, 'spreadBp': 400 } ] },
            { 'id': 'US', 'recovery': 0.45, 'quotes': [ { 'maturity': 5, 'spreadBp': 250 } ] }
          ],
          {{Jcir}}
          {{keys}}
          'trades': [ {{trades}} ],
          'nettingSets': [ {{sets}} ],
          'method': { {{method}} }
        }
        """.Replace('\'', '"');

    /// <summary>The results of a job's sets, none of which may have failed.</summary>
    public static JsonNode SetsOf(string job, long? batchPaths = null)
    {
        var result = Sample.Value(job.Replace('\'', '"'), batchPaths);

        Assert.Equal("[]", result["errors"].ToJsonString());
        return result["nettingSets"];
    }

    public static double Value(this JsonNode measure) => (double)measure["value"];

    public static double StdError(this JsonNode measure) => (double)measure["stdError"];

    /// <param name="bias">What is allowed beside the sampling error, as a share of the expected value.</param>
    public static void AssertEstimates(double expected, JsonNode measure, double bias = 1e-9) =>
        Near.Sampled(expected, measure.Value(), measure.StdError(), bias * Math.Abs(expected));
}
