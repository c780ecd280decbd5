using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Pricing.Models.HullWhite;

/// <summary>λ = x + θ(t) for one curve. θ is the curve's hazard plus ½σ²h(t)².</summary>
internal sealed class HullWhiteDynamics(OrnsteinUhlenbeck process, HazardCurve curve) : IntensityDynamics
{
    public override SurvivalCurve Survival => curve;

    public override Affine ConditionalSurvival(double from, double to)
    {
        var exposure = process.Exposure(to - from);
        return new Affine(curve.LogProbability(to) - curve.LogProbability(from) - Law(from).LogTransform(exposure), exposure);
    }

    public override double LogScaledSurvival(double time, double scale) =>
        scale * curve.LogProbability(time) + scale * (scale - 1) / 2 * process.IntegralCovariance(process, time);

    public override StateLaw LawAt(double time) => Law(time);

    public override IFactor PreparePaths(Timeline timeline, Scheme scheme) => new GaussianFactor(process, timeline);

    /// <summary>Weighting by exp(−∫x) moves the mean by the covariance of x with ∫x.</summary>
    private NormalLaw Law(double time)
    {
        var left = process.Volatility * process.Exposure(time);
        return new NormalLaw(-left * left / 2, process.Covariance(process, time));
    }
}
