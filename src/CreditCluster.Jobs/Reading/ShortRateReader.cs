using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads a job's <c>shortRate</c>: a model of the interest rate, and any caps to calibrate it to.</summary>
internal static class ShortRateReader
{
    private static readonly Dictionary<string, Func<ModelKeys, IntensityModel>> Readers =
        new(StringComparer.OrdinalIgnoreCase)
        {
            ["cir"] = ModelTypes.ReadCir,
            ["hullWhite"] = ModelTypes.ReadHullWhite,
        };

    private static readonly Bounds CapPrice = new(0, 10, ExcludesMin: true, Hint: "it is for a notional of 1");

    /// <summary>A cap leaves out its first caplet, so it must last longer than one period.</summary>
    private static readonly Bounds CapMaturity = Bounds.FutureTime with { Min = 1.0 / CapQuote.PeriodsPerYear + 0.001 };

    /// <summary>Reads the short rate; null if the job has none, or if its type cannot be read.</summary>
    /// <param name="jobCalibration">The job's calibration, whose starts, seed and Feller condition apply here.</param>
    public static RateInputs? Read(Value? shortRate, DiscountCurve discount, CalibrationSettings? jobCalibration)
    {
        if (shortRate?.Fields() is not { } fields)
            return null;

        var problemsBefore = shortRate.Problems.Count;
        var type = fields.Required("type");
        if (type is null || !type.TryLookUp(Readers, "model of the short rate", out var readModel))
        {
            fields.FinishWithUnknownType();
            return null;
        }

        var capQuotes = fields.Optional("capQuotes");
        var fixedParameters = new FixedParameters(fields.Optional("fixed"));
        if (capQuotes is null)
            fields.Optional("fixed")?.WarnNoEffect("there are no \"capQuotes\" to calibrate to");

        var fixedNames = capQuotes is null ? null : fixedParameters.Names;
        var model = readModel(new ModelKeys(fields, own: null, owner: fields, CurveSource.Hazard, fixedNames));
        var rate = new ShortRate(model, fields.Number("correlation", Bounds.SignedCorrelation, otherwise: 0));
        CapQuote[] caps = [.. (capQuotes?.Objects(Limits.Quotes) ?? []).Select(ReadCap)];
        fields.Finish();
        fixedParameters.Check([model], shortRate);

        var settings = (jobCalibration ?? new()) with { Fixed = fixedParameters.Names, Hedges = [] };
        var inputs = new RateInputs(rate, discount, caps, settings);
        if (capQuotes is not null && shortRate.Problems.Count == problemsBefore)
            CheckCalibration(inputs, capQuotes);

        return inputs;
    }

    private static CapQuote ReadCap(Fields fields)
    {
        var maturity = fields.Required("maturity")?.Years(CapMaturity) ?? double.NaN;
        var cap = new CapQuote(maturity, fields.Number("strike", Bounds.Rate), fields.Number("price", CapPrice));
        fields.Finish();
        return cap;
    }

    /// <summary>Reports caps that cannot determine the short rate, which creating the calibrator detects.</summary>
    private static void CheckCalibration(RateInputs inputs, Value capQuotes)
    {
        try
        {
            inputs.CreateCalibrator();
        }
        catch (PricingException error)
        {
            capQuotes.Report(error.Message);
        }
    }
}
