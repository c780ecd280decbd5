namespace CreditCluster.Cli.Tests;

internal static class EndlessJob
{
    /// <summary>It would run for hours.</summary>
    public const string Text = """
        { "name": "endless", "discount": { "rate": 0 }, "issuers": [ { "id": "X", "hazard": 0.02 } ],
          "model": { "type": "hullWhite", "meanReversion": 0.3, "volatility": 0.001 },
          "trades": [ { "id": "q", "type": "survival", "maturity": 1 } ], "method": { "type": "monteCarlo", "paths": 1e11 } }
        """;
}
