using static CreditCluster.Jobs.Tests.ExposureJob;

namespace CreditCluster.Jobs.Tests;

/// <summary>Netting sets beside reference values that were computed independently of this program.</summary>
public sealed class ExposureReferenceTests
{
    /// <summary>What the references allow for the time step and for their own error, as a share of the value.</summary>
    private const double Bias = 0.003;

    private const string Quoted = """
        { 'id': 'ACME', 'quotes': [ { 'maturity': 1, 'spreadBp': 130 }, { 'maturity': 3, 'spreadBp': 170 },
                                    { 'maturity': 5, 'spreadBp': 200 }, { 'maturity': 7, 'spreadBp': 210 } ] }
        """;

    private const string Bank = "'id': 'BANK', 'recovery': 0.35, 'hazard': [[1, 0.04], [10, 0.05]]";

    private const string RandomBank = $$"""
        { {{Bank}}, 'parameters': { 'initial': 0.035, 'meanReversion': 0.5, 'longRunMean': 0.04, 'volatility': 0.19, 'jumpRate': 0 } }
        """;

    private const string Quarterly = "'counterparty': 'BANK', 'datesPerYear': 4";

    [Fact]
    public void Only_the_first_of_the_two_parties_defaults_counts()
    {
        const string Issuers = $"{Quoted}, {RandomBank}, {{ 'id': 'US', 'recovery': 0.45, 'hazard': 0.03 }}";
        var set = SetsOf(Job(Issuers, Bought, $"{Quarterly}, 'own': 'US'", Jcir))["s"];

        AssertEstimates(8470.89, set["cva"], Bias);
        AssertEstimates(778.59, set["dva"], Bias);
        AssertEstimates(62824.2, set["effectiveEpe"], Bias);
        AssertEstimates(355033.5, set["pfe"]["3"], Bias);
    }

    [Fact]
    public void Thresholds_cap_the_exposure_and_a_hedge_has_a_negative_share()
    {
        const string Hedge =
            "{ 'id': 'short', 'type': 'cds', 'issuer': 'ACME', 'maturity': 2, 'couponBp': 100, 'notional': 3e6, 'side': 'seller' }";
        const string Collateral = "'collateral': { 'threshold': 120000, 'ownThreshold': 40000, 'minimumTransfer': 30000 }";
        var set = SetsOf(Job($"{Quoted}, {RandomBank}", $"{Bought}, {Hedge}", $"{Quarterly}, {Collateral}", Jcir))["s"];

        AssertEstimates(5884.06, set["cva"], Bias);
        AssertEstimates(-630.33, set["allocatedCva"]["short"], Bias);
        AssertEstimates(25349.1, set["ene"]["0.5"], Bias);
        AssertEstimates(150_000, set["pfe"]["2"], Bias);
    }

    [Fact]
    public void What_falls_due_in_the_margin_period_is_unpaid()
    {
        const string Swap = "{ 'id': 'b', 'type': 'cds', 'issuer': 'ACME', 'maturity': 4, 'couponBp': 500, 'notional': 1e7 }";
        const string Set =
            "'counterparty': 'BANK', 'dates': [0.02, 0.4, 1, 1.52], 'confidence': 0.99, 'collateral': { 'marginPeriodDays': 14 }";
        var set = SetsOf(Job($"{Quoted}, {RandomBank}", Swap, Set, Jcir))["s"];

        AssertEstimates(10600.07, set["ene"]["0.02"], Bias);
        AssertEstimates(13990.38, set["ene"]["1.52"], Bias);
        AssertEstimates(12788.28, set["epe"]["1"], Bias);
        AssertEstimates(77470.66, set["pfe"]["1"], Bias);
    }

    [Fact]
    public void A_standard_contracts_exposure_has_its_whole_next_coupon()
    {
        const string Issuers = $$"""
            { 'id': 'ACME', 'quotes': [ { 'maturity': '2024-12-20', 'spreadBp': 130 }, { 'maturity': '2026-12-20', 'spreadBp': 170 },
                                        { 'maturity': '2028-12-20', 'spreadBp': 200 } ] }, {{RandomBank}}
            """;
        const string Swaps = """
            { 'id': 'long', 'type': 'cds', 'issuer': 'ACME', 'maturity': '2028-12-20', 'couponBp': 100, 'notional': 1e7 },
            { 'id': 'short', 'type': 'cds', 'issuer': 'ACME', 'maturity': '2026-12-20', 'couponBp': 500, 'notional': 4e6 }
            """;
        const string Set = "'counterparty': 'BANK', 'dates': ['2024-04-15', '2024-06-10', '2024-07-01']";
        var set = SetsOf(Job(Issuers, Swaps, Set, $"{Jcir} 'valuationDate': '2024-03-14',"))["s"];

        AssertEstimates(55507.49, set["epe"]["2024-06-10"], Bias);
        AssertEstimates(17956.41, set["ene"]["2024-06-10"], Bias);
        AssertEstimates(106415.96, set["epe"]["2024-07-01"], Bias);
    }

    [Fact]
    public void Correlated_intensities_raise_the_cva_of_bought_protection()
    {
        const string Keys = """
            'model': { 'type': 'jcir', 'initial': 0.03, 'meanReversion': 0.4, 'longRunMean': 0.035, 'volatility': 0.165 },
            'intensityCorrelation': 0.8,
            """;
        var set = SetsOf(Job($"{{ 'id': 'ACME' }}, {RandomBank}", Bought.Replace("200", "190"), Quarterly, Keys))["s"];

        AssertEstimates(16201.03, set["cva"], Bias);
    }

    [Theory]
    [InlineData("", 131268.59)]
    [InlineData(", 'collateral': {}", 124602.62)]
    public void Collateral_does_not_cover_the_jump_that_a_correlated_default_causes(string collateral, double cva)
    {
        var set = SetsOf(Job($"{Quoted}, {{ {Bank} }}", Bought, $"{Quarterly}, 'defaultCorrelation': 0.6{collateral}", keys: ""))["s"];

        AssertEstimates(cva, set["cva"], Bias);
    }

    private static string Job(string issuers, string trades, string set, string keys) => $$"""
        {
          'discount': { 'rate': 0.03 }, 'issuers': [ {{issuers}} ], {{keys}} 'trades': [ {{trades}} ],
          'nettingSets': [ { 'id': 's', {{set}} } ], 'method': { 'paths': 30000, 'seed': 42 }
        }
        """;
}
