using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.Jcir;
using static System.FormattableString;

namespace CreditCluster.Pricing.Indices;

/// <summary>Fits JCIR++ to an index's implied volatilities, which are those of Pedersen's model.</summary>
public static class IndexSmile
{
    /// <summary>The search for the parameters, with the model's present ones as the first guess.</summary>
    /// <param name="model">A <see cref="JcirModel"/>.</param>
    /// <exception cref="PricingException">The quotes cannot determine the parameters.</exception>
    public static Calibrator Calibrator(
        CreditModel model, IndexMarket market, IndexOptionQuote[] quotes, CalibrationSettings settings)
    {
        var guess = (JcirModel)model;
        return new IndexSmileCalibrator(guess, new QuotedIndexOptions(guess, market, quotes), settings);
    }

    /// <summary>
    /// The market's and the model's volatility of each quote. A strike is in basis points, or is a price. The model's
    /// volatility is 0 where none gives its value.
    /// </summary>
    /// <param name="model">A <see cref="JcirModel"/>.</param>
    /// <exception cref="PricingException">The model cannot value the quoted options.</exception>
    public static Table Compare(CreditModel model, IndexMarket market, IndexOptionQuote[] quotes)
    {
        var jcir = (JcirModel)model;
        var options = new QuotedIndexOptions(jcir, market, quotes);
        options.RequireDefaultDistribution(jcir);
        return TableOf(quotes, options.ImpliedVols(jcir));
    }

    /// <summary>The same table for a model whose volatilities are the quoted ones.</summary>
    public static Table AsQuoted(IndexOptionQuote[] quotes) =>
        TableOf(quotes, quotes.Select(quote => quote.ImpliedVol));

    /// <summary>The largest gap between the market's and the model's volatility in such a table.</summary>
    public static double MaxVolError(Table smile) =>
        smile.Column("marketVol").Zip(smile.Column("modelVol"), (market, model) => Math.Abs(market - model)).Max();

    /// <summary>The warning, if any, that a calibration has missed its quotes.</summary>
    public static Warning[] FitWarnings(Table smile) => MaxVolError(smile) is > FitReport.PoorVolError and var error
        ? [new Warning(FitReport.PoorFit, Invariant($"the model misses a quoted volatility by {error:0.0%}"))]
        : [];

    private static Table TableOf(IndexOptionQuote[] quotes, IEnumerable<double> modelVols)
    {
        static double[] Row(IndexOptionQuote quote, double modelVol)
        {
            var strike = quote.Strike.IsPrice ? quote.Strike.Level : quote.Strike.Level / BasisPoints.One;
            return [quote.Underlying.Start, quote.Underlying.Maturity, strike, quote.ImpliedVol, modelVol];
        }

        string[] columns = ["expiry", "maturity", "strike", "marketVol", "modelVol"];
        return new Table("smile", columns, [.. quotes.Zip(modelVols, Row)]);
    }
}
