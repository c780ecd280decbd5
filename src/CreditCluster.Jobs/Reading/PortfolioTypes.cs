using CreditCluster.Jobs.Checking;
using CreditCluster.Pricing.Models.AffinePortfolio;
using CreditCluster.Pricing.Models.Bessel;
using CreditCluster.Pricing.Models.Copula;

namespace CreditCluster.Jobs.Reading;

/// <summary>The keys of the portfolio models.</summary>
internal static class PortfolioTypes
{
    private static readonly Bounds Correlation = new(0, 1, Hint: "write a decimal: 0.3 for 30%");
    private static readonly Bounds Distance = new(0, 1e6);
    private static readonly Bounds Dimension = new(0, 100);

    public static GaussianCopulaModel ReadCopula(ModelKeys keys)
    {
        keys.NeedCurve("the model \"gaussianCopula\"");
        return new GaussianCopulaModel(keys.Given.Number("correlation", Correlation));
    }

    public static SquaredBesselModel ReadBessel(ModelKeys keys)
    {
        var common = ReadCommon(keys, part => new BesselProcess(part.Number("initial", Distance), part.Number("dimension", Dimension)));
        var own = new BesselProcess(keys.Number("initial", Distance), keys.Number("dimension", Dimension));
        if (own.Initial == 0 && common.Initial == 0)
            keys.Optional("initial")!.Report("must be above 0 where the common one is 0: the issuer would have defaulted already");
        return new SquaredBesselModel(own, common, keys.Common("stopCommon", isRequired: false)?.Flag() ?? true);
    }

    public static AffinePortfolioModel ReadAffine(ModelKeys keys) => new(
        keys.CommonNumber("meanReversion", Bounds.PerYear),
        keys.CommonNumber("volatility", Bounds.Volatility),
        keys.CommonNumber("jumpMean", Bounds.Intensity, otherwise: 0),
        new AffinePart(
            keys.Number("initial", Bounds.Intensity),
            keys.Number("longRunMean", Bounds.Intensity),
            keys.Number("jumpRate", Bounds.PerYear, otherwise: 0)),
        ReadCommon(keys, part => new AffinePart(
            part.Number("initial", Bounds.Intensity),
            part.Number("longRunMean", Bounds.Intensity),
            part.Number("jumpRate", Bounds.PerYear, otherwise: 0))));

    private static TPart ReadCommon<TPart>(ModelKeys keys, Func<Fields, TPart> read)
        where TPart : struct
    {
        if (keys.IsCalibrated)
            keys.NeedCurve("a calibration");
        if (keys.Common("common")?.Fields() is not { } fields)
            return default;

        var part = read(fields);
        fields.Finish();
        return part;
    }
}
