using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.Jcir;

namespace CreditCluster.Pricing.Indices;

/// <summary>Fits JCIR++ to an index's implied volatilities, which are told in Pedersen's model.</summary>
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
        static double[] Row(IndexOptionQuote quote, double modelVol)
        {
            var strike = quote.Strike.IsPrice ? quote.Strike.Level : quote.Strike.Level / BasisPoints.One;
            return [quote.Underlying.Start, quote.Underlying.Maturity, strike, quote.ImpliedVol, modelVol];
        }

        var jcir = (JcirModel)model;
        var options = new QuotedIndexOptions(jcir, market, quotes);
        options.RequireDefaultDistribution(jcir);
        string[] columns = ["expiry", "maturity", "strike", "marketVol", "modelVol"];
        return new Table("smile", columns, [.. quotes.Zip(options.ImpliedVols(jcir), Row)]);
    }
}
