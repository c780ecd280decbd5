using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Models.HullWhite;

namespace CreditCluster.Pricing.Models;

/// <summary>A model in which default arrives at a random rate that one affine factor drives. It can serve for a short rate too.</summary>
public abstract record IntensityModel : CreditModel
{
    /// <summary>A model that gives any curve back is told by option quotes alone.</summary>
    public override Calibrator Calibrate(IssuerQuotes quotes, CalibrationSettings settings) =>
        new SmileCalibrator(this, Ranges(quotes.Level), quotes, settings);

    /// <summary>Where a calibration looks for each of <see cref="CreditModel.Parameters"/>.</summary>
    /// <param name="level">A usual value of the intensity.</param>
    internal abstract SearchRange?[] Ranges(double level);

    /// <summary>The same dynamics on any curve, whatever else the model says about its shift.</summary>
    internal abstract IntensityDynamics FitTo(HazardCurve curve);

    /// <summary>Conditions on the parameters alone, which a calibration must keep.</summary>
    internal virtual Constraint[] Conditions(CalibrationSettings settings, double level) => [];

    internal override Dynamics Fit(CurveInputs inputs, HazardCurve? curve) =>
        FitTo(Required(curve));

    internal override PricingMethod[] MethodsFor(Payout payout, ShortRate? rate)
    {
        if (payout == Payout.Sampled)
            return [PricingMethod.MonteCarlo];

        var hasFormula = payout != Payout.PathDependent && (rate is null || GaussianPair.Of(this, rate) is not null);
        PricingMethod[] numerical = rate is null ? [PricingMethod.Pde, PricingMethod.MonteCarlo] : [PricingMethod.MonteCarlo];
        return hasFormula ? [PricingMethod.Analytic, .. numerical] : numerical;
    }
}
