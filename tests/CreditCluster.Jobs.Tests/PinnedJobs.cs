namespace CreditCluster.Jobs.Tests;

/// <summary>A small job for each model and method, with one trade of each kind that the pair can value.</summary>
internal static class PinnedJobs
{
    private const string Linear = """
        { "id": "survival", "type": "survival", "issuer": "A", "maturity": 3 },
        { "id": "swap", "type": "cds", "issuer": "A", "maturity": "3Y", "couponBp": 100 },
        { "id": "bond", "type": "bond", "issuer": "B", "maturity": 2.5, "coupon": 0.05 },
        """;

    private const string European = """
        { "id": "payer", "type": "cdsOption", "issuer": "A", "expiry": 1, "maturity": 3, "moneyness": 1.1 },
        """;

    private const string PathDependent = """
        { "id": "bermudan", "type": "cdsOption", "issuer": "A", "exerciseDates": [0.5, 1], "maturity": 3, "strikeBp": 250 },
        { "id": "constant", "type": "constantMaturityCds", "issuer": "B", "maturity": 1, "tenor": 2 },
        """;

    private const string Sampled = """
        { "id": "note", "type": "leveragedNote", "issuer": "A", "maturity": 1, "leverage": 5, "trigger": 0.1,
          "monitoringPerYear": 4 },
        { "id": "paths", "type": "spreadScenarios", "issuer": "B", "maturity": 0.5, "tenors": [1], "samples": 2 },
        """;

    private const string Basket = """
        { "id": "first", "type": "nthToDefault", "n": 1, "maturity": 2 },
        { "id": "equity", "type": "tranche", "attachment": 0, "detachment": 0.3, "maturity": 2 },
        { "id": "loss", "type": "portfolioLoss", "maturity": 2 },
        """;

    private const string Jcir = """
        "model": { "type": "jcir", "initial": 0.01, "meanReversion": 0.4, "longRunMean": 0.01, "volatility": 0.08,
                   "jumpRate": 0.5, "jumpMean": 0.005 },
        """;

    private const string HullWhite = """
        "model": { "type": "hullWhite", "meanReversion": 0.3, "volatility": 0.01 },
        """;

    /// <summary>The job's keys that choose the model, and the trades that it values without paths and with them.</summary>
    private static readonly Dictionary<string, (string Keys, string Analytic, string Simulated)> Models = new()
    {
        ["none"] = ("", Linear + European + PathDependent, Linear + European),
        ["black"] = (""" "model": { "type": "black", "volatility": 0.4 }, """, Linear + European, Linear),
        ["jcir"] = (Jcir, Linear + European, Linear + European + PathDependent + Sampled),
        ["jcir calibrated"] = (Jcir + """ "calibration": { "starts": 2, "fixed": ["meanReversion", "jumpRate"] }, """, European, ""),
        ["jcir with a cir rate"] = (
            Jcir + """
                "shortRate": { "type": "cir", "initial": 0.02, "meanReversion": 0.3, "longRunMean": 0.03, "volatility": 0.05,
                               "correlation": 0.5 },
                """,
            "",
            Linear + European + PathDependent),
        ["jumpSquareRoot"] = (
            """ "model": { "type": "jumpSquareRoot", "meanReversion": 0.5, "volatility": 0.08, "jumpRate": 0.2, "jumpMean": 0.01 }, """,
            Linear + European,
            Linear + European + PathDependent),
        ["hullWhite"] = (HullWhite, Linear + European, Linear + European + PathDependent),
        ["hullWhite with a hullWhite rate"] = (
            HullWhite + """ "shortRate": { "type": "hullWhite", "meanReversion": 0.1, "volatility": 0.01, "correlation": 0.6 }, """,
            Linear + European,
            Linear + European + PathDependent),
        ["overbeckSchmidt"] = (""" "model": { "type": "overbeckSchmidt" }, """, Linear + European, Linear + European + Sampled),
        ["firstPassage"] = (
            """
            "model": { "type": "firstPassage", "barrier": -3, "meanReversion": 1, "initialVariance": 1, "theta": 1,
                       "jumpRate": 1, "jumpSizes": [[0.1, 0.95], [5, 0.05]] },
            """,
            Linear,
            Linear + European),
        ["gaussianCopula"] = (""" "model": { "type": "gaussianCopula", "correlation": 0.3 }, """, Linear + Basket, Linear + Basket),
        ["squaredBessel"] = (
            """ "model": { "type": "squaredBessel", "initial": 8, "dimension": 0.5, "common": { "initial": 1, "dimension": 0.5 } }, """,
            Linear + Basket,
            Linear + Basket),
        ["affinePortfolio"] = (
            """
            "model": { "type": "affinePortfolio", "meanReversion": 0.3, "volatility": 0.04, "jumpMean": 0.1, "initial": 0.02,
                       "longRunMean": 0.02, "common": { "initial": 0.002, "longRunMean": 0.003, "jumpRate": 0.04 } },
            """,
            Linear + European + Basket,
            Linear + European + Basket),
    };

    /// <summary>A netting set with collateral, both kinds of wrong-way risk, and the changes of its CVA.</summary>
    public static string WithNettingSet => ExposureJob.Of(
        ExposureJob.Book,
        ExposureJob.SetWith($"'defaultCorrelation': {{ 'ACME': 0.4 }}, {ExposureJob.Margined}"),
        "'intensityCorrelation': 0.3, 'risk': ['cs01'], 'scenarios': [ { 'id': 'wide', 'spreadFactor': 1.5 } ],");

    /// <summary>A swap, an option and a tranche on an index of constituents, with their risk.</summary>
    /// <param name="model">The keys of the index's <c>model</c>.</param>
    public static string OnIndex(string model, string method) => $$"""
        {
          "valuationDate": "2024-03-14",
          "discount": { "rate": 0.03 },
          "issuers": [ { "id": "A", "copies": 9, "quotes": [ { "maturity": "5Y", "spreadBp": 90 } ] },
                       { "id": "B", "recovery": 0.25, "quotes": [ { "maturity": "5Y", "spreadBp": 300 } ] } ],
          "indices": [ { "id": "IX", "couponBp": 100, "constituents": "*", "quotes": [ { "maturity": "5Y", "spreadBp": 115 } ],
                         "model": { {{model}} }, "baseCorrelations": [[0.1, 0.3], [0.2, 0.4]] } ],
          "trades": [ { "id": "swap", "type": "indexCds", "maturity": "5Y" },
                      { "id": "payer", "type": "indexOption", "expiry": "6M", "maturity": "5Y", "strikeBp": 130 },
                      { "id": "mezzanine", "type": "indexTranche", "maturity": "5Y", "attachment": 0.1, "detachment": 0.2 } ],
          "method": { "type": "{{method}}", "paths": 2000 },
          "risk": ["cs01", "vega"]
        }
        """;

    /// <param name="options">Further keys of <c>method</c>.</param>
    public static string Of(string model, string method, string options)
    {
        var (keys, analytic, simulated) = Models[model];
        var trades = method switch
        {
            "analytic" => analytic,
            "pde" => Linear + European + PathDependent,
            _ => simulated,
        };
        var size = method switch
        {
            "analytic" => "",
            "pde" => """ "grid": { "states": 40, "steps": 16 }, """,
            _ => """ "paths": 2000, "seed": 7, "stepsPerYear": 12, """,
        };
        return $$"""
            {
              "valuationDate": "2024-03-14",
              "discount": { "zeroRates": [[1, 0.02], [5, 0.03]] },
              "issuers": [
                { "id": "A", "quotes": [ { "maturity": "1Y", "spreadBp": 200 }, { "maturity": "3Y", "spreadBp": 240 },
                                         { "maturity": "5Y", "spreadBp": 260 }, { "maturity": "7Y", "spreadBp": 270 } ] },
                { "id": "B", "recovery": 0.25,
                  "quotes": [ { "maturity": 1, "spreadBp": 350 }, { "maturity": 2, "spreadBp": 380 },
                              { "maturity": 3, "spreadBp": 400 }, { "maturity": 5, "couponBp": 500, "upfrontPercent": -3 } ] }
              ],
              {{keys}}
              "trades": [ {{trades}} ],
              "risk": ["cs01", "ir01", "recovery01", "jumpToDefault"],
              "method": { "type": "{{method}}", {{size}} {{options}} }
            }
            """;
    }
}
