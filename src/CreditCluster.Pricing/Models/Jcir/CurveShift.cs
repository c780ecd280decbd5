using CreditCluster.Numerics.Optimisation;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.SquareRoot;

namespace CreditCluster.Pricing.Models.Jcir;

/// <summary>
/// The shift ψ that reproduces the issuer's curve at every time: the curve's hazard rate less the hazard rate of the
/// unshifted process.
/// </summary>
internal sealed class CurveShift(SquareRootProcess process, HazardCurve curve) : IntensityShift
{
    public override SurvivalCurve Unshifted => process;

    public override SurvivalCurve Shifted => curve;

    public override double LastKnot
    {
        get
        {
            var last = curve.Hazard.Pieces[^1].Until;
            return double.IsFinite(last) ? last : 0;
        }
    }

    public override double Before(double time) =>
        curve.Hazard.ValueAfter(Math.BitDecrement(time)) - process.Hazard(time);

    public override (double Time, double Value) Minimum(double horizon) =>
        CandidateMinima(horizon).MinBy(candidate => candidate.Value);

    /// <summary>
    /// The points where the shift may be lowest: both ends of each span between knots, and the minimum in between.
    /// </summary>
    public IEnumerable<(double Time, double Value)> CandidateMinima(double horizon)
    {
        horizon = Math.Max(horizon, LastKnot);
        var from = 0.0;
        do
        {
            var to = Math.Min(horizon, Math.Min(curve.KnotAfter(from), process.KnotAfter(from)));
            var hazard = curve.Hazard.ValueAfter(from);
            yield return (from, hazard - process.Hazard(from));
            yield return (to, hazard - process.Hazard(to));
            yield return GoldenSection.Minimum(time => hazard - process.Hazard(time), from, to);
            from = to;
        }
        while (from < horizon);
    }
}
