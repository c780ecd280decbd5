using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Exposure;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.Jcir;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Risk;
using static CreditCluster.Pricing.Tests.Issuers;

namespace CreditCluster.Pricing.Tests;

public sealed class ExposureSimulationTests
{
    private static readonly ModelledIssuer[] Members =
        [Lehman, Stepped.On(), new DeterministicModel().On(LehmanCurve), Model4.On(), FellerViolated.On()];

    private static readonly NettedTrade[] Trades =
    [
        new("long", 0, new Cds(new TextbookCdsSchedule(0, 3), 0.02)),
        new("forward", 0, new Cds(new TextbookCdsSchedule(0.7, 2), Side: Side.Seller)),
        new("continuous", 1, new Cds(new TextbookCdsSchedule(0, 1.2, PremiumFrequency.Continuous), 0.03)),
        new("certain", 2, new Cds(new TextbookCdsSchedule(0, 2), 0.03)),
        new("expired", 0, Swap: null),
    ];

    [Theory]
    [InlineData(0.3, 0)]
    [InlineData(0, 0.5)]
    public void Every_lane_width_gives_the_same_bits(double ofAllPairs, double defaultCorrelation)
    {
        var pairs = new Dictionary<(int, int), double> { [(0, 3)] = 0.5, [(1, 3)] = -0.4 };
        var set = Set(Trades, 0.1, 0.5, 1, 2.5) with
        {
            Own = 4,
            Collateral = new(Threshold: 0.002, OwnThreshold: 0.001, MarginPeriod: 0.6),
            DefaultCorrelations = defaultCorrelation == 0 ? [] : new Dictionary<int, double> { [0] = defaultCorrelation, [2] = -0.3 },
        };
        var moved = new Dictionary<int, IssuerVariant> { [1] = new(Model4.On()), [3] = new(Stepped.On()) };
        var setup = TaskOf(set, paths: 700) with
        {
            Correlation = new(ofAllPairs, ofAllPairs == 0 ? pairs : []),
            Variants = [new(Bump.OfScenario("moved"), moved)],
        };
        var simulation = new ExposureSimulation(setup);
        var narrowest = simulation.Simulate(0, 2, LaneWidth.Bits128);

        Assert.All(ExposureMeasures.Of(setup, narrowest).Measures, measure => Assert.True(double.IsFinite(measure.Estimate.Value)));
        Assert.Equal(narrowest.ToBytes(), simulation.Simulate(0, 2, LaneWidth.Bits256).ToBytes());
        Assert.Equal(narrowest.ToBytes(), simulation.Simulate(0, 2, LaneWidth.Bits512).ToBytes());
    }

    [Theory]
    [InlineData(2)]
    [InlineData(9)]
    [InlineData(512)]
    [InlineData(515)]
    public void The_cva_and_its_parts_count_exactly_the_paths_asked_for(long paths)
    {
        var setup = TaskOf(Set(Trades, 0.5, 1), paths);
        var statistics = new ExposureSimulation(setup).Simulate(0, setup.Settings.Blocks, Kernels.Widest);
        var measures = ExposureMeasures.Of(setup, statistics).Measures;
        var parts = measures.Where(measure => measure.Name == ExposureMeasures.AllocatedCva).Sum(measure => measure.Estimate.Value);

        Assert.Equal(paths, statistics.Moments.Count);
        Assert.All(statistics.Quantiles, quantile => Assert.Equal(paths, quantile.Count));
        Assert.True(parts > 0);
        Near.Relative(measures[0].Estimate.Value, parts, 1e-12);
    }

    [Fact]
    public void Under_default_correlation_free_protection_on_many_issuers_has_the_cva_of_each_alone()
    {
        // Free protection is never a liability, so nothing nets. The whole set has more chances than are kept.
        const int Counterparty = 60;
        var issuer = new DeterministicModel().On(LehmanCurve);
        var swap = new Cds(new TextbookCdsSchedule(0, 10), Coupon: 0);
        double[] CvasOf(int[] issuers, string name)
        {
            var set = Set(Array.ConvertAll(issuers, number => new NettedTrade($"{number}", number, swap)), 1) with
            {
                Counterparty = Counterparty,
                DefaultCorrelations = issuers.ToDictionary(number => number, number => 0.1 + 0.01 * number),
            };
            var setup = TaskOf(set, paths: 512) with { IssuerOf = _ => issuer };
            var measures = ExposureMeasures.Of(setup, new ExposureSimulation(setup).Simulate(0, 1, Kernels.Widest)).Measures;
            return [.. measures.Where(measure => measure.Name == name).Select(measure => measure.Estimate.Value)];
        }

        int[] all = [.. Enumerable.Range(0, Counterparty)];
        var parts = CvasOf(all, ExposureMeasures.AllocatedCva);

        Assert.All(all, number => Near.Relative(CvasOf([number], ExposureMeasures.Cva)[0], parts[number], 1e-12));
    }

    [Fact]
    public void A_set_with_no_live_swap_has_no_exposure()
    {
        var setup = TaskOf(Set(Trades[^1..], 1) with { Own = 4, Collateral = new(0, 0, 0.1) }, paths: 100);
        var measures = ExposureMeasures.Of(setup, new ExposureSimulation(setup).Simulate(0, 1, Kernels.Widest)).Measures;

        Assert.Equal([0, 0, 0, 0, 0, 0, 0], measures.Select(measure => measure.Estimate.Value));
    }

    [Theory]
    [InlineData(0.0, 1e-15)]
    [InlineData(0.2, 1e-11)]
    [InlineData(0.4, 2e-9)]
    [InlineData(1.0, 1e-5)]
    [InlineData(2.0, 1e-3)]
    public void The_series_in_the_state_gives_the_transforms_survival_probabilities(double state, double tolerance)
    {
        // B reaches 4.8 at the last node.
        var dynamics = (AffineDynamics)new JcirModel(0.02, 0.15, 0.03, 0.1, JumpRate: 0.3, JumpMean: 0.02).On().Dynamics;
        double[] times = [1, 1.1, 1.3, 2, 4, 7, 11];
        var series = new StateSeries(dynamics, times);
        var x = Math.Exp(-series.Rate * state) - 1;

        foreach (var time in times)
        {
            var coefficients = series.CoefficientsOf(Array.ConvertAll(times, node => node == time ? 1.0 : 0));
            var expected = Math.Exp(dynamics.ConditionalSurvival(times[0], time).LogAt(state));
            Near.Absolute(expected, coefficients.Select((coefficient, n) => coefficient * Math.Pow(x, n)).Sum(), tolerance);
        }
    }

    private static NettingSet Set(NettedTrade[] trades, params double[] dates) =>
        new("set", Counterparty: 3, Own: null, trades, Array.ConvertAll(dates, time => new ExposureDate($"{time}", time)), 0.95);

    private static ExposureSetup TaskOf(NettingSet set, long paths) =>
        new(set, number => $"N{number}", number => Members[number], IntensityCorrelation.None, new(paths, Seed: 3, StepsPerYear: 40));
}
