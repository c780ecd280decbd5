using CreditCluster.Numerics;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Pricing.Models.Baseline;

/// <summary>An intensity that does not move. An option is worth its intrinsic value, and all paths are alike.</summary>
internal class CertainDynamics(HazardCurve curve) : AffineDynamics, IFactor, IFactorWalk
{
    public override SurvivalCurve Survival => curve;

    bool IFactor.TakesNormals => false;

    public override Affine ConditionalSurvival(double from, double to) => new(curve.LogProbability(to) - curve.LogProbability(from), 0);

    public override double Value(Option option, DiscountCurve discount) =>
        Math.Max(ClosedForm.Value(option.Underlying, discount, curve), 0);

    public override IFactor PreparePaths(Timeline timeline, Scheme scheme) => this;

    public IFactorWalk Walk<T>(RowPool rows)
        where T : unmanaged, ILanes<T> => this;

    public void Restart(StreamAddress block)
    {
    }

    public void Advance(int step, Row normals)
    {
    }

    public void Observe(int place, Observation observation)
    {
        observation.Weight.Values.Fill(1);
        observation.State?.Values.Clear();
    }
}
