using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Models.Copula;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Simulation;
using CsCheck;
using MathNet.Numerics.Distributions;

namespace CreditCluster.Pricing.Tests;

/// <summary>The parts of a basket's simulation: default times, their order, and the legs' values.</summary>
public sealed class BasketPathTests
{
    /// <remarks>With a horizon so far off that the screen passes every path, nothing can have been missed.</remarks>
    [Fact]
    public void The_screen_misses_no_default_and_changes_no_time() =>
        Gen.Select(Gen.OneOfConst(0, 0.3, 0.9, 1), Gen.Double[1e-4, 0.5], Gen.Bool, Gen.ULong).ForAll(40, drawn =>
        {
            var (correlation, hazard, isAntithetic, seed) = drawn;

            var all = Draw(correlation, hazard, horizon: 1e6, isAntithetic, seed);

            Assert.Equal(20 * Row.Length, all.Length);
            Assert.Equal(all.Where(entry => entry.Time < 5), Draw(correlation, hazard, horizon: 5, isAntithetic, seed));
        });

    [Fact]
    public void Antithetic_default_times_are_opposite_quantiles()
    {
        var times = Draw(0.3, hazard: 1, horizon: 1e6, isAntithetic: true, seed: 7).ToLookup(each => (each.Issuer, each.Path % 256));

        Assert.All(times, pair => Near.Absolute(1, pair.Sum(each => Math.Exp(-each.Time)), 1e-9));
    }

    [Fact]
    public void The_table_gives_the_cumulative_hazard_of_a_latent_variable() => Gen.Double[-8, 8].ForAll(2000, x =>
    {
        double[] latents = [x, -x, x / 2, x / 3];
        double[] hazards = [.. latents];

        LatentHazardTable.Shared.ToHazards(hazards);

        Assert.All(latents.Zip(hazards), pair => Near.Absolute(-Math.Log(Normal.CDF(0, 1, -pair.First)), pair.Second, 1e-10));
    });

    /// <param name="spread">The range of the times, most of which fall into one period if it is short.</param>
    [Theory]
    [InlineData(0, 1, 5.0)]
    [InlineData(3000, 512, 5.0)]
    [InlineData(3000, 10, 5.0)]
    [InlineData(3000, 4, 1e-9)]
    [InlineData(3000, 30, 1e-9)]
    [InlineData(3000, 30, 0.0)]
    public void The_defaults_of_a_path_are_ordered_by_time_and_rank(int count, int paths, double spread)
    {
        var random = new Random(1);
        var onPaths = Enumerable.Range(0, count).Select(_ => random.Next(paths)).ToArray();
        var times = Array.ConvertAll(onPaths, _ => 1 + spread * random.NextDouble());
        var ranks = Array.ConvertAll(onPaths, _ => random.NextDouble());
        var order = new DefaultOrder();

        order.Sort(onPaths, times, ranks);

        var indices = order.Indices.ToArray();
        Assert.Equal(Enumerable.Range(0, count).OrderBy(i => (onPaths[i], times[i], ranks[i])), indices.OrderBy(i => onPaths[i]));
        Assert.Equal(indices.Select(i => (onPaths[i], times[i])), order.Paths.ToArray().Zip(order.Times.ToArray()));
    }

    [Fact]
    public void A_default_has_its_closed_form_effect() =>
        Gen.Select(Gen.OneOfConst(-0.05, 0.03, 0.9), Gen.Double[0, 4.99]).ForAll(50, drawn =>
        {
            var (rate, time) = drawn;
            var running = new TextbookCdsSchedule(0, 5, PremiumFrequency.Continuous);
            Leg[] legs = [running.ProtectionLeg, running.RiskyAnnuity, new TextbookCdsSchedule(0, 5).RiskyAnnuity];
            var lostCoupons = Enumerable.Range(1, 20).Where(k => k / 4.0 > time).Sum(k => Math.Exp(-rate * k / 4) / 4);

            var effects = new LegsByDefaultTime(legs, DiscountCurve.Flat(rate)).EffectsAt(time);

            Near.Absolute(Math.Exp(-rate * time), effects[0], 1e-12);
            Near.Absolute((Math.Exp(-rate * 5) - Math.Exp(-rate * time)) / rate, effects[1], 1e-11);
            Near.Absolute(time % 0.25 * Math.Exp(-rate * time) - lostCoupons, effects[2], 1e-11);
        });

    private static DefaultLog.Entry[] Draw(double correlation, double hazard, double horizon, bool isAntithetic, ulong seed) =>
        new Kernel(correlation, hazard, horizon, isAntithetic, seed).Run(Kernels.Widest);

    private sealed class Kernel(double correlation, double hazard, double horizon, bool isAntithetic, ulong seed)
        : IKernel<DefaultLog.Entry[]>
    {
        public DefaultLog.Entry[] Run<T>()
            where T : unmanaged, ILanes<T>
        {
            using var rows = new RowPool();
            var normals = new NormalGenerator(new SimulationSettings { IsAntithetic = isAntithetic }, default, steps: 1, motions: 1);
            var marginal = new Marginal(new HazardCurve(hazard), Math.Sqrt(correlation), Math.Max(Math.Sqrt(1 - correlation), 1e-9), 20);
            var sampler = new CopulaSampler<T>([marginal], new SamplerSetup(horizon, normals) { IsAntithetic = isAntithetic }, rows);
            var log = new DefaultLog();
            log.Fill(sampler, new StreamAddress(seed, 0), CancellationToken.None);
            return [.. Enumerable.Range(0, log.Count).Select(index => log[index])];
        }
    }
}
