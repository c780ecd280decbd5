using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Exposure;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.Jcir;
using CsCheck;

namespace CreditCluster.Pricing.Tests;

public class RevealedSurvivalTests
{
    private static readonly double[] Times = [1, 1.01, 1.25, 2, 3, 5];

    private static readonly JcirModel Diffusion = new(0.03, 0.4, 0.035, 0.165);

    /// <summary>The values are sums over the density of ∫y, from a Fourier inversion of its transform in NumPy.</summary>
    [Theory]
    [InlineData(0.04, 0.03, 0.035, 0.165, 0, 0.5, 0.05, 0.045, -1.5, 0.60981537, 1e-6)]
    [InlineData(0.02, 0.03, 0.035, 0.165, 0, 0.6, 0.03, 0.02, -1.5, 0.77942087, 1e-4)]
    [InlineData(0.03, 0.01, 0.01, 0.08, 0.2, 0.9, 0.02, 0.03, -1.5, 0.30795244, 1e-6)]
    [InlineData(0.3, 0.2, 0.2, 0.4, 0, -0.6, 0.1, 0.25, -1, 0.49956730, 1e-6)]
    public void A_chance_matches_a_Fourier_inversion(
        double hazard,
        double initial,
        double mean,
        double volatility,
        double jumpRate,
        double correlation,
        double state,
        double level,
        double z,
        double expected,
        double tolerance)
    {
        var dynamics = new JcirModel(initial, 0.4, mean, volatility, jumpRate, 0.03).FitTo(new HazardCurve(hazard));

        Assert.Equal(expected, Chances(new(dynamics, Times, correlation, null), z, level, state)[^1], tolerance);
    }

    [Theory]
    [InlineData(false, 0.9, 0.04)]
    [InlineData(false, 0.9, 0.05)]
    [InlineData(true, 0.9, 0.04)]
    [InlineData(true, -0.5, 0.04)]
    public void The_mean_over_all_triggers_of_the_counterparty_is_the_plain_survival(bool isRandom, double correlation, double level)
    {
        const double State = 0.05;
        const double Step = 0.1;
        var curve = new HazardCurve(0.05);
        AffineDynamics dynamics = isRandom ? Diffusion.FitTo(curve) : new DeterministicDynamics(curve);
        var survival = new RevealedSurvival(dynamics, Times, correlation, null);
        var means = new double[Times.Length];
        for (var z = -8.0; z < 8; z += Step)
        {
            var barrier = Gaussian.Quantile(1 - Math.Exp(-level));
            var alive = Gaussian.Cdf((correlation * z - barrier) / Math.Sqrt(1 - correlation * correlation));
            foreach (var (node, chance) in Chances(survival, z, level, State).Index())
                means[node] += Step * Gaussian.Density(z) * alive * chance;
        }

        foreach (var (node, time) in Times.Index())
            Assert.Equal(Math.Exp(dynamics.ConditionalSurvival(1, time).LogAt(State) - level), means[node], 1e-6);
    }

    [Theory]
    [InlineData(0.0401)]
    [InlineData(0.4)]
    public void Sharing_the_tables_of_another_curve_keeps_the_chances(double hazard)
    {
        var other = new RevealedSurvival(Diffusion.FitTo(new HazardCurve(0.04)), Times, 0.6, null);
        var dynamics = Diffusion.FitTo(new HazardCurve(hazard));

        var shared = Chances(new(dynamics, Times, 0.6, other), z: -1, level: 0.05, state: 0.03);

        Assert.Equal(Chances(new(dynamics, Times, 0.6, null), z: -1, level: 0.05, state: 0.03)[^1], shared[^1], 1e-6);
    }

    [Fact]
    public void Chances_are_bounded_on_any_path()
    {
        var inputs = Gen.Select(Gen.Double[0, 1], Gen.Double[-0.999, 0.999], Gen.Double[-8, 8], Gen.Double[-1, 40], Gen.Double[-0.01, 3]);
        inputs.ForAll(200, drawn =>
        {
            var (hazard, correlation, z, level, state) = drawn;
            var curve = new HazardCurve(hazard);
            AffineDynamics[] both = [Diffusion.FitTo(curve), new DeterministicDynamics(curve)];
            var chances = both.SelectMany(dynamics => Chances(new(dynamics, Times, correlation, null), z, level, state));
            Assert.All(chances, chance => Assert.InRange(chance, 0, 2));
        });
    }

    [Theory]
    [InlineData(0.04, 0.165, 0.9, false)]
    [InlineData(0.02, 0.165, 0.6, false)]
    [InlineData(0.03, 0, 0.999, false)]
    [InlineData(0.03, 0.02, 0.999, true)]
    [InlineData(0.005, 0.165, 0.9, true)]
    public void Only_an_inexact_fit_is_warned_of(double hazard, double volatility, double correlation, bool warns)
    {
        var dynamics = new JcirModel(0.03, 0.4, 0.03, volatility).FitTo(new HazardCurve(hazard));

        Assert.Equal(warns ? "inexactCloseOut" : null, RevealedSurvival.AccuracyWarning(dynamics, 5, correlation)?.Code);
    }

    private static double[] Chances(RevealedSurvival survival, double z, double level, double state)
    {
        var chances = new double[Times.Length];
        survival.Fill(z, level, state, chances);
        return chances;
    }
}
