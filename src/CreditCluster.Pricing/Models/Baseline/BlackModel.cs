using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Models.Baseline;

/// <summary>
/// The market's model: each option's forward spread is lognormal under the measure of its own annuity. It says nothing else about
/// how the curve moves, so it has no paths for options, and holds whatever interest rates do.
/// </summary>
public sealed record BlackModel(double Volatility) : CreditModel
{
    public override Parameter[] Parameters => [new("volatility", Volatility)];

    public override CreditModel With(Steps[] values) => new BlackModel(values[0].First);

    public override CreditModel MoreVolatile() => new BlackModel(Volatility + 0.01);

    public override Calibrator Calibrate(IssuerQuotes quotes, CalibrationSettings settings) =>
        new SmileCalibrator(this, [new SearchRange(1e-4, 10, Usual: (0.2, 1))], quotes, settings);

    internal override PricingMethod[] MethodsFor(Payout payout, ShortRate? rate) => payout switch
    {
        Payout.PathDependent or Payout.Sampled => [],
        Payout.European => [PricingMethod.Analytic],
        _ => [PricingMethod.Analytic, PricingMethod.MonteCarlo],
    };

    internal override Dynamics Fit(CurveInputs inputs, HazardCurve? curve) =>
        new Lognormal(Required(curve), Volatility);

    private sealed class Lognormal(HazardCurve curve, double volatility) : CertainDynamics(curve)
    {
        /// <summary>The ratio of the two legs is lognormal, so the formula takes one as its forward and the other as its strike.</summary>
        public override double Value(Option option, DiscountCurve discount)
        {
            var received = ClosedForm.Value(option.Received, discount, Survival);
            var given = ClosedForm.Value(option.Given, discount, Survival);
            return new Black(received, given, option.Expiry, OptionRight.Payer).Price(volatility);
        }
    }
}
