using System.Text.Json.Nodes;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;
using static CreditCluster.Jobs.Tests.ExposureJob;

namespace CreditCluster.Jobs.Tests;

/// <summary>
/// A set's standard errors over many seeds. Its two swaps net to one bought swap of notional 2 on a square-root intensity, and its
/// counterparty is independent, so every measure has a closed form.
/// </summary>
public sealed class ExposureErrorTests
{
    private const int Seeds = 200;
    private const double Initial = 0.03, Kappa = 0.4, Mean = 0.035, Nu = 0.15, BankHazard = 0.05;

    private static readonly Lazy<JsonNode[]> Runs = new(() =>
    {
        const string Swaps = """
            { 'id': 'bought', 'type': 'cds', 'issuer': 'A', 'maturity': 3, 'couponBp': 190, 'notional': 3 },
            { 'id': 'sold', 'type': 'cds', 'issuer': 'A', 'maturity': 3, 'couponBp': 190, 'notional': 1, 'side': 'seller' }
            """;
        static string Keys(int seed) => $$"""
            'nettingSets': [ { 'id': 's', 'counterparty': 'BANK', 'dates': [0.5, 1] } ],
            'method': { 'paths': 4000, 'stepsPerYear': 12, 'seed': {{seed}} }
            """;
        return [.. Enumerable.Range(0, Seeds).Select(seed => SetsOf(Job(Initial, Swaps, Keys(seed)))["s"])];
    });

    [Fact]
    public void Nineteen_in_twenty_intervals_hold_the_true_epe() => AssertCovers(Payer(1), set => set["epe"]["1"]);

    [Fact]
    public void Nineteen_in_twenty_intervals_hold_the_true_cva() => AssertCovers(Cva(), set => set["cva"]);

    [Fact]
    public void Nineteen_in_twenty_intervals_hold_the_true_cva_of_a_trade() =>
        AssertCovers(-Cva() / 2, set => set["allocatedCva"]["sold"]);

    /// <summary>The swap's value rises with the state, so its quantile is its value at the state's quantile.</summary>
    [Fact]
    public void Nineteen_in_twenty_intervals_hold_the_true_pfe()
    {
        var survival = Analytic(Initial, "'type': 'survival', 'maturity': 1", "probability");
        var state = Brent.FindRoot(y => survival * (1 - StateCdfOfSurvivors(y)) - 0.05, 0.01, 0.3, 1e-12);

        AssertCovers(Analytic(state, "'type': 'cds', 'maturity': 2, 'couponBp': 190, 'notional': 2"), set => set["pfe"]["1"]);
    }

    private static void AssertCovers(double truth, Func<JsonNode, JsonNode> measureOf)
    {
        var measures = Array.ConvertAll(Runs.Value, set => measureOf(set));
        var held = measures.Count(measure => Math.Abs(measure.Value() - truth) < 1.96 * measure.StdError());
        var values = Array.ConvertAll(measures, measure => measure.Value());
        var reported = measures.Select(measure => measure.StdError()).RootMeanSquare();

        Assert.InRange(held, 181, 198);
        Near.Sampled(truth, values.Average(), reported / Math.Sqrt(Seeds));
        Near.Sampled(1, values.StandardDeviation() / reported, 1 / Math.Sqrt(2 * Seeds));
    }

    /// <summary>The state after a year, given survival, is a scaled noncentral chi-square (Cox, Ingersoll and Ross, 1985, (32)).</summary>
    private static double StateCdfOfSurvivors(double state)
    {
        var gamma = Math.Sqrt(Kappa * Kappa + 2 * Nu * Nu);
        var phi = 2 * gamma / (Nu * Nu * (Math.Exp(gamma) - 1));
        var psi = (Kappa + gamma) / (Nu * Nu);
        var halfNoncentrality = phi * phi * Initial * Math.Exp(gamma) / (phi + psi);
        double Central(int k) => SpecialFunctions.GammaLowerRegularized(2 * Kappa * Mean / (Nu * Nu) + k, (phi + psi) * state);

        return Enumerable.Range(0, 60).Sum(k => Poisson.PMF(halfNoncentrality, k) * Central(k));
    }

    private static double Cva()
    {
        static double DefaultsInHalfYearTo(double time) => Math.Exp(-BankHazard * (time - 0.5)) - Math.Exp(-BankHazard * time);

        return 0.6 * (Payer(0.5) * DefaultsInHalfYearTo(0.5) + Payer(1) * DefaultsInHalfYearTo(1));
    }

    private static double Payer(double expiry) =>
        Analytic(Initial, $"'type': 'cdsOption', 'expiry': {expiry}, 'maturity': 3, 'strikeBp': 190, 'notional': 2");

    private static double Analytic(double initial, string trade, string measure = "pv") =>
        Sample.Value(Job(initial, $"{{ 'id': 't', 'issuer': 'A', {trade} }}", "'method': { 'type': 'analytic' }")).Measure("t", measure);

    private static string Job(double initial, string trades, string keys) => $$"""
        {
          'discount': { 'rate': 0.03 },
          'issuers': [ { 'id': 'A', 'parameters': { 'initial': {{initial:R}} } }, { 'id': 'BANK', 'hazard': {{BankHazard}} } ],
          'model': { 'type': 'jcir', 'initial': {{Initial}}, 'meanReversion': {{Kappa}}, 'longRunMean': {{Mean}}, 'volatility': {{Nu}} },
          'trades': [ {{trades}} ],
          {{keys}}
        }
        """.Replace('\'', '"');
}
