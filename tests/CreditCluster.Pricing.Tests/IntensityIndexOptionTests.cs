using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Indices;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.Jcir;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Risk;
using CreditCluster.Pricing.Simulation;
using CsCheck;
using static CreditCluster.Pricing.Tests.Issuers;

namespace CreditCluster.Pricing.Tests;

public class IntensityIndexOptionTests
{
    private static readonly CdsSchedule OneIntoFour = new TextbookCdsSchedule(1, 5);

    /// <summary>Indices whose hazard rate is above the model's own, so that the shift is positive.</summary>
    private static readonly Gen<(ModelledIssuer Issuer, IndexMarket Market, CdsSchedule Swap, double StrikeBp)> Cases = Gen.Select(
        Gen.Frequency((5, Draw.Jcir), (1, Gen.Const(Stepped))),
        Gen.OneOfConst<int?>(null, null, 3, 40, 125),
        Gen.OneOfConst<CdsSchedule>(
            OneIntoFour,
            new TextbookCdsSchedule(0.1, 5),
            new TextbookCdsSchedule(2, 3),
            Dated.Terms("2021-04-08", "2021-09-15", "2026-06-20")),
        Draw.Between(0.8, 1.6),
        (model, size, swap, moneyness) =>
        {
            var spreadBp = 7000 * Enumerable.Range(0, 6).Max(year => model.On().CurveTable(year + 1e-3, 1).Column("hazard")[1]);
            var market = IndexBootstrap.Fit(new IndexInputs(Discount, 0.01, Recovered, [Quote(5, spreadBp)]) { Size = size }, null);
            return (IndexIntensity.Apply(model, market, [swap]), market, swap, moneyness * spreadBp * 5 / (5 - swap.Start));
        });

    /// <summary>The values are an independent pricer's: exact for the infinite pool, and simulated for 40 names.</summary>
    [Theory]
    [InlineData(null, 220, 0.01337203732691, 0)]
    [InlineData(null, 270, 0.005603432994201, 0)]
    [InlineData(null, 360, 0.001031464801237, 0)]
    [InlineData(40, 220, 0.01507750498498, 5e-6)]
    [InlineData(40, 270, 0.007192338809065, 6.8e-6)]
    [InlineData(40, 360, 0.00162786779074, 5.8e-6)]
    public void BothMethodsGiveTheReferenceValues(int? size, double strikeBp, double expected, double referenceError)
    {
        var issuer = IndexIntensity.Apply(Model4, Rising(size), [OneIntoFour]);
        var option = Option(OneIntoFour, strikeBp);
        Near.Sampled(expected, issuer.Exactly(option, "pv"), referenceError, bias: 2e-8);

        var simulated = issuer.Simulate(new SimulationSettings(Paths: 40_000, Seed: 42), option)[0].Get("pv");
        simulated.AssertEstimates(expected, bias: 3 * referenceError);
        Assert.InRange(simulated.StdError.Value, 0, 1.5e-4);
    }

    [Theory]
    [InlineData(220, 0.1967149140747)]
    [InlineData(360, 0.2592466837614)]
    public void TheSmileIsToldInPedersensVolatility(double strikeBp, double expected) => Near.Absolute(
        expected, IndexIntensity.Apply(Model4, Rising(null), [OneIntoFour]).Exactly(Option(OneIntoFour, strikeBp), "impliedVol"), 1e-5);

    [Fact]
    public void TheSimulatedAndTheSemiAnalyticOptionAgree() => Cases.ForAll(30, each =>
    {
        var option = Option(each.Swap, each.StrikeBp, OptionRight.Receiver);
        var exact = each.Issuer.Exactly(option, "pv");
        var settings = new SimulationSettings(Paths: 32_768, Seed: 1, StepsPerYear: 100) { UsesControls = true };
        each.Issuer.Simulate(settings, option)[0].Get("pv").AssertEstimates(exact, bias: 3e-4 * exact + 2e-6);
    });

    [Fact]
    public void PayerLessReceiverIsTheForward() => Cases.ForAll(15, each =>
    {
        var payer = Option(each.Swap, each.StrikeBp);
        var forward = new IndexForward(each.Market, each.Swap);
        var receiver = each.Issuer.Exactly(Option(each.Swap, each.StrikeBp, OptionRight.Receiver), "pv");
        var expected = receiver + forward.Discount * (forward.Value - forward.StrikeOf(payer.Option));
        Near.Absolute(expected, each.Issuer.Exactly(payer, "pv"), 1e-12);
        each.Issuer.Simulate(new SimulationSettings(Paths: 16_384), payer)[0].Get("pv").AssertEstimates(expected, bias: 1e-5);
    });

    /// <summary>A payer follows from the receiver by parity, so any error in the receiver would show here.</summary>
    [Theory]
    [InlineData(null)]
    [InlineData(125)]
    public void APayerFarOutOfTheMoneyIsWorthNothing(int? size)
    {
        var valuation = AnalyticPricer.Value(Option(OneIntoFour, 1500), IndexIntensity.Apply(Model4, Rising(size), [OneIntoFour]));
        Assert.Equal(0, valuation.Pv);
        Assert.Equal("noImpliedVol", Assert.Single(valuation.Warnings).Code);
    }

    /// <summary>With no randomness in the intensity, the option is a sum over the binomial distribution.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(125)]
    [InlineData(1000)]
    public void WithoutVolatilityOnlyTheNumberOfDefaultsIsRandom(int size)
    {
        var market = Rising(size);
        var issuer = IndexIntensity.Apply(new JcirModel(0.01, 0, 0, 0), market, [OneIntoFour]);
        var option = Option(OneIntoFour, 250);
        var forward = new IndexForward(market, OneIntoFour);
        var survival = issuer.Market.Survival.Probability(1);
        var upfront = (forward.Value - 0.6 * (1 - survival)) / survival;
        var expected = forward.Discount * Enumerable.Range(0, size + 1).Sum(live =>
            MathNet.Numerics.Distributions.Binomial.PMF(survival, size, live)
            * Math.Max(0.6 - (0.6 - upfront) * live / size - forward.StrikeOf(option.Option), 0));

        Near.Absolute(expected, issuer.Exactly(option, "pv"), 1e-9);
        Near.Absolute(expected, issuer.Simulate(new SimulationSettings(Paths: 512), option)[0].Get("pv").Value, 1e-9);
    }

    [Fact]
    public void EqualConstituentsGiveTheValueOfTheirOneCurve()
    {
        var quoted = Rising(40);
        var names = IndexBootstrap.Fit(quoted.Inputs with { Quotes = [] }, [.. Enumerable.Repeat(quoted.Names[0], 40)]);
        double Pv(IndexMarket market) => IndexIntensity.Apply(Model4, market, [OneIntoFour]).Exactly(Option(OneIntoFour, 270), "pv");
        Near.Absolute(Pv(quoted), Pv(names), 1e-10);
    }

    [Fact]
    public void ASimulatedCs01IsThatOfTheClosedForm()
    {
        var market = Rising(40);
        var bump = Bump.For([RiskMeasure.Cs01], Quoted(market.Inputs.Quotes), Model4).Single();
        var moved = market.Inputs with { Quotes = [.. market.Inputs.Quotes.Select(q => q with { QuotedSpread = q.QuotedSpread + 1e-4 })] };
        var issuer = IndexIntensity.Apply(Model4, market, [OneIntoFour]);
        var bumped = IndexIntensity.Apply(Model4, IndexBootstrap.Fit(moved, null), [OneIntoFour]);
        var option = Option(OneIntoFour, 270);
        var group = new IssuerSimulationGroup("X", issuer, [option], new SimulationSettings(20_000), bumpedIssuers: [new(bump, bumped)]);
        group.Values(1)[0].Risk.Single().Change.AssertEstimates(bumped.Exactly(option, "pv") - issuer.Exactly(option, "pv"));
    }

    [Fact]
    public void AfterTheLastNamesDefaultThePayerCollectsItsLoss()
    {
        var inputs = new IndexInputs(Discount, 0.01, Recovered, []) { Size = 1 };
        var market = IndexBootstrap.Fit(inputs, [new CreditMarket(Discount, new HazardCurve(0.03), 0.25)]).AfterDefaultOf(0);
        var option = new IntensityIndexOption(new IndexOption(OneIntoFour, IndexStrike.Price(95)));
        Near.Absolute(Math.Exp(-0.03) * (0.75 - 0.05), IndexIntensity.Apply(Model4, market, [OneIntoFour]).Exactly(option, "pv"), 1e-14);
    }

    [Fact]
    public void TheClosedFormRefusesAFinitePoolWhoseSurvivalCanExceedOne()
    {
        var issuer = IndexIntensity.Apply(Model4 with { JumpRate = 3, JumpMean = 0.05 }, Rising(40), [OneIntoFour]);
        var failure = Assert.Throws<PricingException>(() => AnalyticPricer.Value(Option(OneIntoFour, 270), issuer));
        Assert.Contains("can exceed 1", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void TheVectorWidthChangesNoBitOfAFinitePool()
    {
        var issuer = IndexIntensity.Apply(Model4, Rising(5000), [OneIntoFour]);
        var simulation = issuer.Prepare(new SimulationSettings(Paths: 1024), Option(OneIntoFour, 270));
        Assert.Equal(simulation.Simulate(0, 2, LaneWidth.Bits128).ToBytes(), simulation.Simulate(0, 2, LaneWidth.Bits512).ToBytes());
    }

    [Theory]
    [InlineData(null)]
    [InlineData(40)]
    public void ACalibrationRecoversASmileThatTheModelMade(int? size)
    {
        var models = Gen.Select(
            Draw.Between(0.05, 0.07), Draw.Between(0.6, 1.2), (nu, alpha) => Model4 with { Volatility = nu, JumpRate = alpha });
        models.ForAll(1, model =>
        {
            var market = Rising(size);
            var quotes = SmileOf(model, market);
            var calibrator = IndexSmile.Calibrator(Model4.Uncalibrated(), market, quotes, new CalibrationSettings());
            var fitted = Model4.WithParameters(calibrator.Accept(calibrator.Best(starts: 1)).Values);
            var modelVols = IndexSmile.Compare(fitted, market, quotes).Column("modelVol");
            Assert.All(quotes.Zip(modelVols), pair => Near.Relative(pair.First.ImpliedVol, pair.Second, 1e-3));
        });
    }

    private static IndexMarket Rising(int? size)
    {
        static CdsQuote Quoted(double maturity, double spread) => new(new TextbookCdsSchedule(0, maturity), 0.01) { QuotedSpread = spread };
        return IndexBootstrap.Fit(new IndexInputs(Discount, 0.01, Recovered, [Quoted(1, 0.015), Quoted(5, 0.02)]) { Size = size }, null);
    }

    private static IntensityIndexOption Option(CdsSchedule swap, double strikeBp, OptionRight right = OptionRight.Payer) =>
        new(new IndexOption(swap, IndexStrike.Spread(strikeBp / 1e4), right));

    private static IndexOptionQuote[] SmileOf(JcirModel model, IndexMarket market)
    {
        CdsSchedule[] swaps = [new TextbookCdsSchedule(0.5, 5), OneIntoFour];
        double[] strikesBp = [240, 260, 280, 310, 360];
        var issuer = IndexIntensity.Apply(model, market, swaps);
        return
        [
            .. from swap in swaps
               from strikeBp in strikesBp
               let option = Option(swap, strikeBp)
               select new IndexOptionQuote(swap, option.Option.Strike, issuer.Exactly(option, "impliedVol")),
        ];
    }
}
