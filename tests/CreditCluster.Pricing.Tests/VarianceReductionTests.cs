using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.HullWhite;
using CreditCluster.Pricing.Models.Jcir;
using CreditCluster.Pricing.Models.JumpSquareRoot;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Risk;
using CreditCluster.Pricing.Simulation;
using Xunit.Abstractions;
using static CreditCluster.Pricing.Tests.Issuers;

namespace CreditCluster.Pricing.Tests;

public sealed class VarianceReductionTests(ITestOutputHelper output)
{
    private const int Seeds = 200;

    private static readonly TextbookCdsSchedule Swap = new(0.5, 5);

    public static IEnumerable<object[]> Techniques =>
        from technique in new[] { "none", "controls", "antithetic", "sobol", "controls antithetic sobol" }
        from paths in new[] { 512, 8192 }
        select new object[] { technique, paths };

    /// <remarks>Of 200 intervals that each cover 94% of the time, fewer than 176 do so once in 2,000 tries.</remarks>
    [Theory]
    [MemberData(nameof(Techniques))]
    public void Intervals_of_95_percent_cover_about_that_often(string technique, int paths)
    {
        double[] moneyness = [0.8, 0.9, 1, 1.25];
        Contract[] contracts = [.. moneyness.Select(each => new CdsOption(Swap, Strike.Moneyness(each))), new Bond(0.5)];
        var issuer = Lehman;
        var exact = Array.ConvertAll(contracts, contract => issuer.Exactly(contract, "pv"));

        var samples = Enumerable.Range(0, Seeds).Select(seed => issuer.Simulate(Settings(technique, paths, seed), contracts)).ToList();
        var covered = exact.Select((value, i) => samples.Count(sample => Covers(sample[i].Get("pv"), value))).ToList();

        // The last option pays on about 1% of the paths.
        output.WriteLine($"{technique}, {paths}: {string.Join(' ', covered)} of {Seeds}");
        Assert.All(covered, count => Assert.InRange(count, 176, 199));
    }

    [Theory]
    [InlineData("controls", false, 45)]
    [InlineData("controls", true, 45)]
    [InlineData("antithetic", false, 1.05)]
    [InlineData("sobol", false, 8)]
    [InlineData("sobol", true, 4)]
    [InlineData("sobol antithetic", true, 4)]
    public void Each_technique_cuts_the_error_of_a_payer(string technique, bool hasJumps, double factor)
    {
        var issuer = (hasJumps ? LehmanModel : LehmanModel with { JumpRate = 0 }).On(LehmanCurve);
        var payer = new CdsOption(Swap, Strike.Moneyness(1));
        Estimate Value(string by) => issuer.Simulate(Settings(by, 1 << 16), payer)[0].Get("pv");

        Value(technique).AssertEstimates(issuer.Exactly(payer, "pv"));
        Assert.InRange(Value("none").StdError.Value / Value(technique).StdError.Value, factor, 1000);
    }

    /// <remarks>At 40 jumps a year, most of a path's jumps come after those that the Sobol points give.</remarks>
    [Theory]
    [InlineData(1.5, Scheme.Exact)]
    [InlineData(8, Scheme.Qe)]
    [InlineData(40, Scheme.Qe)]
    public void Jumps_from_Sobol_points_have_the_models_distribution(double jumpRate, Scheme scheme)
    {
        var issuer = (LehmanModel with { JumpRate = jumpRate, JumpMean = 0.01 / jumpRate }).On(LehmanCurve);
        var payer = new CdsOption(new TextbookCdsSchedule(1, 5), Strike.Moneyness(1.05));
        var settings = Settings("sobol", 1 << 16) with { Scheme = scheme, StepsPerYear = 200 };

        issuer.Simulate(settings, payer)[0].Get("pv").AssertEstimates(issuer.Exactly(payer, "pv"));
        Assert.Empty(IssuerSimulationGroup.Warnings(issuer, settings, isInBasket: false));
    }

    [Fact]
    public void Controls_keep_every_kind_of_trade_on_its_plain_value_and_never_widen_its_error()
    {
        var european = new CdsOption(Swap, Strike.Moneyness(1));
        Contract[] contracts =
        [
            european, european with { Strike = 0 }, new Survival(2), new Cds(new TextbookCdsSchedule(0, 2), 0.01),
            new ExoticCdsOption(european, [1, 2]),
            new ConstantMaturityCds(new TextbookCdsSchedule(0, 1), 3), new LeveragedNote(2, 10, 0.3, MonitoringPerYear: 2),
        ];
        ModelledIssuer[] issuers =
        [
            Lehman, (LehmanModel with { Volatility = 1e-4, JumpRate = 0 }).On(LehmanCurve), new HullWhiteModel(0.2, 0.01).On(LehmanCurve),
            LehmanModel.On(LehmanCurve, new ShortRate(new HullWhiteModel(0.1, 0.02), 0.5)), FirstPassageTests.Paper.On(),
        ];

        foreach (var issuer in issuers)
        {
            var plain = issuer.Simulate(Settings("none", 20_000) with { StepsPerYear = 24 }, contracts);
            var controlled = issuer.Simulate(Settings("controls", 20_000) with { StepsPerYear = 24 }, contracts);
            foreach (var (before, after) in plain.Zip(controlled, (one, other) => (one.Measures[0].Estimate, other.Measures[0].Estimate)))
            {
                before.AssertEstimates(after.Value, bias: 1e-12);
                Assert.InRange(after.StdError.Value, 1e-5 * before.StdError.Value, 1.02 * before.StdError.Value);
            }
        }
    }

    [Theory]
    [InlineData("none", false)]
    [InlineData("controls", false)]
    [InlineData("controls sobol antithetic", true)]
    public void Simulated_risk_is_the_closed_forms_with_an_error_far_below_it(string technique, bool isDriftFitted)
    {
        CreditModel model = isDriftFitted ? new JumpSquareRootModel(0.5, 0.1) : LehmanModel;
        var inputs = Quoted([Quote(1, 200), Quote(3, 240), Quote(5, 260)]);
        var (issuer, scenarios) = (inputs.Under(model), inputs.Bumped(model, Enum.GetValues<RiskMeasure>()));
        var payer = new CdsOption(Swap, Strike.Moneyness(1));

        var exact =
            Sensitivities.Add(payer, issuer, AnalyticPricer.Value(payer, issuer), scenarios, jumpToDefault: true, AnalyticPricer.Value);
        var simulated = new IssuerSimulationGroup("X", issuer, [payer], Settings(technique, 100_000), null, scenarios, jumpToDefault: true)
            .Values(1)[0];

        Assert.Equal(exact.Risk.Select(each => (each.Measure, each.Bucket)), simulated.Risk.Select(each => (each.Measure, each.Bucket)));
        foreach (var (expected, found) in exact.Risk.Zip(simulated.Risk, (one, other) => (one.Change.Value, other.Change)))
        {
            found.AssertEstimates(expected);
            Assert.InRange(found.StdError.Value, double.Epsilon, 0.015 * Math.Abs(expected));
        }
    }

    [Fact]
    public void Half_the_step_shows_the_bias_of_Eulers_scheme_and_leaves_the_value_alone()
    {
        // With almost no noise, the scheme is Euler's method for y′ = κ(μ − y), summed by the trapezoid rule.
        static double Survives(int steps) =>
            Math.Exp(-Enumerable.Range(0, steps).Sum(i => 0.2 * Math.Pow(1 - 1.0 / steps, i) * (2 - 1.0 / steps) / 2 / steps));

        var (issuer, settings) = (new JcirModel(0.2, 1, 0, 1e-3).On(), new SimulationSettings(
            2_000, StepsPerYear: 4, Scheme: Scheme.Euler));
        var measures = issuer.Simulate(settings with { HalvesStep = true }, new Survival(1))[0].Measures;

        measures[1].Estimate.AssertEstimates(Survives(8) - Survives(4));
        Assert.True(measures[1].Estimate.StdError < measures[0].Estimate.StdError / 4);
        Assert.Equal(issuer.Simulate(settings, new Survival(1))[0].Get("probability").Value, measures[0].Estimate.Value);
    }

    private static bool Covers(Estimate estimate, double value) => Math.Abs(estimate.Value - value) <= 1.96 * estimate.StdError;

    private static SimulationSettings Settings(string technique, int paths, int seed = 0) => new(paths, (ulong)seed)
    {
        UsesControls = technique.Contains("controls"),
        IsAntithetic = technique.Contains("antithetic"),
        Sampler = technique.Contains("sobol") ? Sampler.Sobol : Sampler.Pseudo,
    };
}
