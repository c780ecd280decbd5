using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Models.Baseline;

/// <summary>The intensity is the curve's hazard, for certain.</summary>
public sealed record DeterministicModel : CreditModel
{
    public override Calibrator Calibrate(IssuerQuotes quotes, CalibrationSettings settings) =>
        new SmileCalibrator(this, [], quotes, settings);

    internal override PricingMethod[] MethodsFor(Payout payout, ShortRate? rate) =>
        payout != Payout.Sampled && (rate is null || payout == Payout.Linear)
            ? [PricingMethod.Analytic, PricingMethod.MonteCarlo]
            : [PricingMethod.MonteCarlo];

    internal override Dynamics Fit(CurveInputs inputs, HazardCurve? curve) =>
        new CertainDynamics(Required(curve));
}
