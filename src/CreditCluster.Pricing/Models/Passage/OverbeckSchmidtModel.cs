using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Models.Passage;

/// <summary>
/// A Brownian motion from 0, on the one clock under which it reaches the barrier as the issuer's curve says (Overbeck and Schmidt, 2005).
/// </summary>
/// <param name="Barrier">It sets only the scale of the state.</param>
public sealed record OverbeckSchmidtModel(double Barrier = -1) : CertainRateModel
{
    public override Parameter[] Parameters => [new("barrier", Barrier)];

    public override CreditModel With(Steps[] values) => new OverbeckSchmidtModel(values[0].First);

    public override Calibrator Calibrate(IssuerQuotes quotes, CalibrationSettings settings) =>
        new SmileCalibrator(this, [null], quotes, settings);

    internal override PricingMethod[] MethodsFor(Payout payout, ShortRate? rate) =>
        payout <= Payout.European ? [PricingMethod.Analytic, PricingMethod.MonteCarlo] : [PricingMethod.MonteCarlo];

    internal override Dynamics Fit(CurveInputs inputs, HazardCurve? curve)
    {
        var clock = new CurveClock(Required(curve).NeverRising(), Barrier);
        return new PassageDynamics(new PassageProcess(-Barrier, clock, jumps: null), Barrier, curve, isBarrierFitted: false);
    }
}
