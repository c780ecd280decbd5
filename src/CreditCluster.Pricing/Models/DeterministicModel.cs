using CreditCluster.Numerics;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Pricing.Models;

/// <summary>The intensity is the curve's hazard, for certain. An option is worth its intrinsic value, and all paths are alike.</summary>
public sealed record DeterministicModel : CreditModel
{
    public override bool HasClosedForm(Contract contract) => true;

    internal override Dynamics Fit(HazardCurve? curve) => new Certain(curve ?? throw new ArgumentNullException(nameof(curve)));

    private sealed class Certain(HazardCurve curve) : Dynamics, IPathModel, IPathGenerator
    {
        public override SurvivalCurve Survival => curve;

        public override Affine ConditionalSurvival(double from, double to) => new(curve.LogProbability(to) - curve.LogProbability(from), 0);

        public override double LogScaledSurvival(double time, double scale) => scale * curve.LogProbability(time);

        public override double Value(Option option, DiscountCurve discount) =>
            Math.Max(ClosedForm.Value(option.Underlying, discount, curve), 0);

        public override IPathModel PreparePaths(Timeline timeline, Scheme scheme) => this;

        public IPathGenerator CreateGenerator<T>(RowPool rows)
            where T : unmanaged, ILanes<T> => this;

        public void Generate(StreamAddress block, Observation[] observations, CancellationToken cancellation)
        {
            foreach (var observation in observations)
            {
                observation.Weight.Values.Fill(1);
                observation.State?.Values.Clear();
            }
        }
    }
}
