using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.AffinePortfolio;
using CreditCluster.Pricing.Models.Bessel;
using CreditCluster.Pricing.Models.Copula;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Simulation;
using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static CreditCluster.Pricing.Tests.Issuers;

namespace CreditCluster.Pricing.Tests;

public sealed class PortfolioTests
{
    private const int Size = 6;

    private static readonly TextbookCdsSchedule Five = new(0, 5);
    private static readonly BesselProcess Common = new(4, 0.5);
    private static readonly AffinePortfolioModel Affine = new(0.6, 0.14, 0.1, new(0.01, 0.008, 0.06), new(0.005, 0.004, 0.04));

    private static readonly BasketContract[] Contracts =
    [
        new Tranche(Five, 0, 0.1, Coupon: 0.05) { IssuerCount = Size },
        new Tranche(new TextbookCdsSchedule(0, 5, PremiumFrequency.Continuous), 0.1, 0.3, Coupon: 0.01) { IssuerCount = Size },
        new NthToDefault(Five, 1, Coupon: 0) { IssuerCount = Size },
        new NthToDefault(Five, 3, Coupon: 0.02) { IssuerCount = Size },
        new PortfolioLoss(5, Confidence: 0.95) { IssuerCount = Size },
    ];

    public static TheoryData<string> Models => ["copula", "bessel", "affine"];

    [Theory]
    [MemberData(nameof(Models))]
    public void A_recursion_in_parts_gives_the_same_bits(string model) =>
        Gen.Select(Gen.Double[0, 1].Array[4 * Size], Gen.Int[2, 7]).ForAll(1, drawn =>
        {
            var (basket, count) = (Unequal(model, drawn.Item1), drawn.Item2);
            var (whole, combining) = (new RecursiveLossPricer(basket, 5), new RecursiveLossPricer(basket, 5));
            RecursiveLossPricer[] pricers = [.. Enumerable.Range(0, count).Select(_ => new RecursiveLossPricer(basket, 5))];
            foreach (var contract in Contracts)
            {
                double[][] parts = [.. pricers.Select((pricer, part) => pricer.Terms(contract, part, count))];

                Assert.Equal(whole.Value(contract).Measures, combining.Value(contract, parts).Measures);
            }
        });

    [Theory]
    [MemberData(nameof(Models))]
    public void Recursion_and_simulation_agree_for_unequal_issuers(string model) => Gen.Double[0, 1].Array[4 * Size].ForAll(3, drawn =>
    {
        var basket = Unequal(model, drawn);
        var (recursion, settings) =
            (new RecursiveLossPricer(basket, 5), new SimulationSettings(100_000, StepsPerYear: 12) { UsesControls = true });
        foreach (var (contract, simulated) in Contracts.Zip(
            new BasketSimulationGroup("B", basket, Contracts, settings).Values(Contracts.Length)))
        {
            // Losses are split between the lattice's points, so a quantile may be a few of them out.
            foreach (var (name, exact, _, _) in recursion.Value(contract).Measures)
                simulated.Get(name).AssertEstimates(exact.Value, bias: name == "valueAtRisk" ? 1e-3 : 2e-4 * Math.Abs(exact.Value));
        }
    });

    [Theory]
    [MemberData(nameof(Models))]
    public void The_tranches_losses_sum_to_the_issuers_own(string model) => Gen.Double[0, 1].Array[4 * Size].ForAll(3, drawn =>
    {
        var basket = Unequal(model, drawn);
        var recursion = new RecursiveLossPricer(basket, 5);
        double Loss(double from, double to) =>
            (to - from) * recursion.Value(new Tranche(Five, from, to) { IssuerCount = Size }).Get("expectedLoss").Value;

        var own = basket.Constituents.Sum(
            each => each.Weight * each.MeanLossGivenDefault * (1 - each.Issuer.Exactly(new Survival(5), "probability")));
        Near.Relative(own, Loss(0, 0.03) + Loss(0.03, 0.2) + Loss(0.2, 1), 1e-6);
    });

    // Hull and White (2004) print 440, 139 and 53.
    [Theory]
    [InlineData(1, 441.1349)]
    [InlineData(2, 139.4488)]
    [InlineData(3, 53.3353)]
    public void Hull_and_Whites_basket_has_the_spreads_of_an_independent_pricer(int n, double spreadBp)
    {
        var value = HullAndWhites(10).Value(new NthToDefault(Five, n) { IssuerCount = 10 });

        Near.Absolute(spreadBp, value.Get("parSpreadBp").Value, 2e-4);
    }

    // Hull and White (2004) print 1,487, 472, 203 and 7.
    [Theory]
    [InlineData(0, 0.03, 1488.380612, 0.5100284191)]
    [InlineData(0.03, 0.06, 474.0710413, 0.2165764589)]
    [InlineData(0.06, 0.1, 204.2207952, 0.1004484356)]
    [InlineData(0.1, 1, 7.390510030, 0.003829179484)]
    public void Hull_and_Whites_tranches_have_the_spreads_and_losses_of_an_independent_pricer(
        double attachment, double detachment, double spreadBp, double expectedLoss)
    {
        var value = HullAndWhites(100).Value(new Tranche(Five, attachment, detachment) { IssuerCount = 100 });

        Near.Relative(spreadBp, value.Get("parSpreadBp").Value, 1e-8);
        Near.Relative(expectedLoss, value.Get("expectedLoss").Value, 1e-8);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_correlation_of_0_or_1_gives_its_limit(double correlation)
    {
        double[] hazards = [0.01, 0.05, 0.02];
        var basket = new Basket(hazards.Select(hazard => (new GaussianCopulaModel(correlation).On(new HazardCurve(hazard)), 1.0)));
        BasketContract[] trades = [new NthToDefault(Five, 1) { IssuerCount = 3 }, new JointDefault(5) { IssuerCount = 3 }];
        var simulated = new BasketSimulationGroup("B", basket, trades, new SimulationSettings(100_000)).Values(2);

        // The first default has the sum of the hazards, or the greatest. All default with the product of their chances, or the least.
        var first = new DeterministicModel().On(new HazardCurve(correlation == 0 ? hazards.Sum() : hazards.Max()));
        var chances = hazards.Select(hazard => 1 - Math.Exp(-5 * hazard));
        var (spread, joint) =
            (first.Exactly(new Cds(Five), "parSpreadBp"), correlation == 0 ? chances.Aggregate((a, b) => a * b) : chances.Min());

        Near.Relative(spread, new RecursiveLossPricer(basket, 5).Value(trades[0]).Get("parSpreadBp").Value, 1e-6);
        Near.Relative(joint, new RecursiveLossPricer(basket, 5).Value(trades[1]).Get("probability").Value, 1e-6);
        simulated[0].Get("parSpreadBp").AssertEstimates(spread);
        simulated[1].Get("probability").AssertEstimates(joint);
    }

    [Fact]
    public void The_first_of_independent_issuers_pays_each_ones_loss_by_its_share_of_the_hazard()
    {
        (double Hazard, double Recovery)[] names = [(0.01, 0.1), (0.04, 0.7)];
        var basket = new Basket(names.Select(each => (new GaussianCopulaModel(0).Against(Discount, new(each.Hazard), each.Recovery), 1.0)));
        var expected = (0.01 * 0.9 + 0.04 * 0.3) / 0.08 * (1 - Math.Exp(-0.4));

        Near.Relative(
            expected, new RecursiveLossPricer(basket, 5).Value(new NthToDefault(Five, 1, Coupon: 0) { IssuerCount = 2 }).Pv.Value, 1e-6);
    }

    [Fact]
    public void A_stopped_issuers_default_is_the_slides_Poisson_sum() =>
        Gen.Select(Gen.Double[0.5, 9], Gen.Double[0.05, 1.9]).ForAll(6, drawn =>
    {
        var (x, half) = (drawn.Item1, drawn.Item2 / 2);
        double Given(double s) => Enumerable.Range(0, 200).Sum(n =>
            Poisson.PMF(x / (2 * s), n) * SpecialFunctions.BetaRegularized(half + n, 1 - half, (5 - s) / 5));
        double Integrand(double u) => 20 * u * u * u * InverseGamma.PDF(0.75, 2, 5 - 5 * Math.Pow(u, 4)) * Given(5 - 5 * Math.Pow(u, 4));

        var issuer = new SquaredBesselModel(new(x, 2 * half), Common).On();
        Near.Absolute(Integrate.GaussLegendre(Integrand, 0, 0.997, 128), 1 - issuer.Exactly(new Survival(5), "probability"), 1e-8);
    });

    [Theory]
    [InlineData(0.5, 0.4)]
    [InlineData(0.1, 1.7)]
    [InlineData(1.6, 0.3)]
    [InlineData(1.2, 0)]
    public void Unstopped_paths_give_the_closed_form_marginals_alone_and_in_a_basket(double common, double own)
    {
        var issuer = new SquaredBesselModel(new(1, own), new(0.5, common), StopCommon: false).On();
        var (settings, chance) = (new SimulationSettings(100_000), SpecialFunctions.GammaUpperRegularized(1 - (common + own) / 2, 0.15));

        issuer.Simulate(settings, new Survival(5))[0].Get("probability").AssertEstimates(1 - chance);
        new BasketSimulationGroup("B", Equal(issuer, 4), [new PortfolioLoss(5) { IssuerCount = 4 }], settings).Values(1)[0].Get(
            "expectedLoss")
            .AssertEstimates(0.6 * chance);
    }

    [Theory]
    [InlineData(0.6, 0.14, 0.1, 200)]
    [InlineData(0, 0, 0.1, 30)]
    [InlineData(0.3, 0, 0, 30)]
    [InlineData(0.1, 0.9, 2, 3)]
    public void No_affine_issuer_defaults_with_the_chance_that_the_transform_gives(
        double reversion, double volatility, double jump, int count)
    {
        var model = Affine with { MeanReversion = reversion, Volatility = volatility, JumpMean = jump, Own = new(1e-4, 1e-4, 0) };
        var none = model.ModelOf(model.Common).Process().Transform(0, 5, v: count).LogAt(0.005) + count * model.ModelOf(model.Own).Process()
            .LogProbability(5);

        var first = new RecursiveLossPricer(Equal(model.On(), count), 5).Value(new NthToDefault(Five, 1) { IssuerCount = count });
        Near.Absolute(1 - Math.Exp(none), first.Get("probability").Value, 1e-6);
    }

    [Fact]
    public void Value_at_risk_and_shortfall_are_those_of_the_binomial_distribution()
    {
        var (p, basket) = (1 - Math.Exp(-0.25), Equal(new GaussianCopulaModel(0).On(new HazardCurve(0.05)), 20));
        var quantile = Enumerable.Range(0, 21).First(k => Binomial.CDF(p, 20, k) >= 0.99);
        var shortfall = quantile + Enumerable.Range(quantile, 21 - quantile).Sum(k => (k - quantile) * Binomial.PMF(p, 20, k)) / 0.01;

        var value = new RecursiveLossPricer(basket, 5).Value(new PortfolioLoss(5) { IssuerCount = 20 });
        Near.Relative(0.03 * quantile, value.Get("valueAtRisk").Value, 1e-12);
        Near.Relative(0.03 * shortfall, value.Get("expectedShortfall").Value, 1e-7);
    }

    [Theory]
    [InlineData("valueAtRisk")]
    [InlineData("expectedShortfall")]
    public void The_error_of_a_tail_measure_is_its_deviation_over_seeds(string measure)
    {
        var basket = Equal(new GaussianCopulaModel(0.4).Against(Discount, new HazardCurve(0.05), Recovery.Beta(2, 3)), 8);
        var estimates = Enumerable.Range(0, 100).Select(seed =>
            new BasketSimulationGroup("B", basket, [new PortfolioLoss(5) { IssuerCount = 8 }], new(5_000, (ulong)seed)).Values(1)[0].Get(
                measure)).ToList();

        Near.Relative(estimates.Select(each => each.Value).StandardDeviation(), estimates.Average(each => each.StdError.Value), 0.25);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Every_lane_width_gives_the_same_bits(string model)
    {
        var basket = Unequal(model, [.. Enumerable.Range(0, 4 * Size).Select(i => i * 0.618 % 1)]);
        var simulation =
            Valuing.EngineOf(new BasketSimulationGroup("B", basket, Contracts, new(1_000, StepsPerYear: 4) { Sampler = Sampler.Sobol }));

        Assert.Single(
            Enum.GetValues<LaneWidth>().Select(width => Convert.ToHexString(simulation.Simulate(0, 2, width).ToBytes())).Distinct());
    }

    [Theory]
    [InlineData("bessel")]
    [InlineData("affine")]
    public void A_calibration_finds_the_own_part_that_made_the_quotes(string name)
    {
        CreditModel truth = name == "bessel" ? new SquaredBesselModel(new(6, 1.3), Common) : Affine;
        double Spread(double maturity) => truth.On().Exactly(new Cds(new TextbookCdsSchedule(0, maturity)), "parSpreadBp");
        var inputs = Quoted([.. new double[] { 1, 3, 5, 7, 10 }.Select(maturity => Quote(maturity, Spread(maturity)))]);
        var guess = truth.WithParameters([.. truth.Parameters.Select((each, i) => i < 2 ? double.NaN : each.Value)]);
        var calibrator =
            guess.Calibrate(new IssuerQuotes(inputs, inputs.BuildCurve(), []), new CalibrationSettings { Fixed = ["jumpRate"] });

        var found = calibrator.Accept(calibrator.Best(starts: 3)).Values;

        Assert.All(truth.Parameters.Zip(found), pair => Near.Relative(pair.First.Value.InitialValue, pair.Second.InitialValue, 1e-3));
    }

    private static RecursiveLossPricer HullAndWhites(int count)
    {
        var issuer = new GaussianCopulaModel(0.3).Against(DiscountCurve.Flat(0.05), new HazardCurve(0.01), 0.4);
        return new RecursiveLossPricer(Equal(issuer, count), 5);
    }

    private static Basket Equal(ModelledIssuer issuer, int count) => new(Enumerable.Repeat((issuer, 1.0), count));

    /// <summary>Issuers that differ in curve, notional and recovery. Every third recovery is random.</summary>
    private static Basket Unequal(string name, double[] uniforms) => new(uniforms.Chunk(4).Select((u, i) =>
    {
        CreditModel model = name switch
        {
            "copula" => new GaussianCopulaModel(0.1 + 0.8 * u[0]),
            "bessel" => new SquaredBesselModel(new(1 + 9 * u[0], 1.6 * u[1]), Common),
            _ => Affine with { Own = new(0.08 * u[0], 0.08 * u[1], 0.1) },
        };
        var curve = new HazardCurve(new PiecewiseConstant([(1 + i % 3, 0.01 + 0.05 * u[1]), (9, 0.06)]));
        return (model.Against(Discount, curve, i % 3 == 0 ? Recovery.Beta(1 + u[2], 2) : 0.7 * u[2]), 1 + 2 * u[3]);
    }));
}
