using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Jobs.Planning;

/// <summary>The short rate after the calibration stage.</summary>
/// <param name="Rate">Null if its calibration failed.</param>
/// <param name="Fit">How well the rate reprices its caps; null unless it was calibrated.</param>
internal sealed record CalibratedRate(ShortRate? Rate, FitFigures? Fit, Remark[] Warnings, Remark? Error)
{
    /// <summary>The rate with the parameters of the best search, or the rate as given if there are no caps.</summary>
    public static CalibratedRate Of(RateInputs inputs, SearchResult best)
    {
        if (inputs.Caps.Length == 0)
            return new CalibratedRate(inputs.Given, null, [], null);

        try
        {
            var calibrator = inputs.CreateCalibrator();
            var (values, warnings) = calibrator.Accept(best);
            var rate = inputs.Given.WithParameters(values);
            var fit = calibrator.Assess(rate);
            var figures = Messages.Of(fit, best.StartsMade ?? inputs.Settings.Starts);
            return new CalibratedRate(rate, figures, [.. fit.Warnings.Concat(warnings).Select(Messages.Of)], null);
        }
        catch (PricingException error)
        {
            return new CalibratedRate(null, null, [], Messages.Of(error));
        }
    }
}
