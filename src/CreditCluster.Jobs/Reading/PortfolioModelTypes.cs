using CreditCluster.Jobs.Checking;
using CreditCluster.Pricing.Models.AffinePortfolio;
using CreditCluster.Pricing.Models.Bessel;
using CreditCluster.Pricing.Models.Copula;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads the keys of the portfolio models.</summary>
internal static class PortfolioModelTypes
{
    private static readonly Bounds Distance = new(0, 1e6);
    private static readonly Bounds Dimension = new(0, 100);

    public static GaussianCopulaModel ReadGaussianCopula(ModelKeys keys)
    {
        keys.RequireCurve("the model \"gaussianCopula\"");
        return new GaussianCopulaModel(keys.Uncalibrated.Number("correlation", Bounds.Correlation));
    }

    public static SquaredBesselModel ReadSquaredBessel(ModelKeys keys)
    {
        var common = ReadCommonFactor(keys, ReadCommonBesselProcess);
        var own = new BesselProcess(keys.Number("initial", Distance), keys.Number("dimension", Dimension));
        if (own.Initial == 0 && common.Initial == 0)
        {
            keys.Optional("initial")!.Report(
                "must be above 0 where the common one is 0: the issuer would have defaulted already");
        }

        var stopsCommon = keys.Common("stopCommon", isRequired: false)?.Flag() ?? true;
        return new SquaredBesselModel(own, common, stopsCommon);
    }

    public static AffinePortfolioModel ReadAffinePortfolio(ModelKeys keys)
    {
        var meanReversion = keys.CommonNumber("meanReversion", Bounds.PerYear);
        var volatility = keys.CommonNumber("volatility", Bounds.Volatility);
        var jumpMean = keys.CommonNumber("jumpMean", Bounds.Intensity, otherwise: 0);
        var own = new AffinePart(
            keys.Number("initial", Bounds.Intensity),
            keys.Number("longRunMean", Bounds.Intensity),
            keys.Number("jumpRate", Bounds.PerYear, otherwise: 0));
        var common = ReadCommonFactor(keys, ReadCommonAffinePart);
        return new AffinePortfolioModel(meanReversion, volatility, jumpMean, own, common);
    }

    private static BesselProcess ReadCommonBesselProcess(Fields common) =>
        new(common.Number("initial", Distance), common.Number("dimension", Dimension));

    private static AffinePart ReadCommonAffinePart(Fields common) => new(
        common.Number("initial", Bounds.Intensity),
        common.Number("longRunMean", Bounds.Intensity),
        common.Number("jumpRate", Bounds.PerYear, otherwise: 0));

    /// <summary>
    /// Reads <c>common</c>, the factor that all issuers share. Under a calibration, also checks that the issuer has a
    /// survival curve.
    /// </summary>
    private static TFactor ReadCommonFactor<TFactor>(ModelKeys keys, Func<Fields, TFactor> read)
        where TFactor : struct
    {
        if (keys.IsCalibrated)
            keys.RequireCurve("a calibration");

        if (keys.Common("common")?.Fields() is not { } fields)
            return default;

        var factor = read(fields);
        fields.Finish();
        return factor;
    }
}
