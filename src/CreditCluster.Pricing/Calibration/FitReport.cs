using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using static System.FormattableString;

namespace CreditCluster.Pricing.Calibration;

/// <summary>
/// How well a model reprices its quotes. The fit is measured with the pricers, and not with a search's faster
/// approximations.
/// </summary>
/// <param name="Warnings">Warnings of a poor fit, which apply if the model was calibrated.</param>
public sealed record FitReport(
    IReadOnlyList<(string Name, double Value)> Figures,
    IReadOnlyList<Table> Tables,
    IReadOnlyList<Warning> Warnings)
{
    internal const string PoorFit = "poorFit";

    /// <summary>A fit is poor above this relative error in a spread or a default probability.</summary>
    private const double PoorSpreadError = 0.02;

    /// <summary>A fit is poor above this absolute error in an implied volatility.</summary>
    internal const double PoorVolError = 0.01;

    /// <summary>
    /// A model that misses a spread by this fraction without its shift has dynamics that say little about the issuer.
    /// </summary>
    private const double PoorUnshiftedError = 0.25;

    /// <summary>Reports an issuer's fit to its CDS quotes, its curve and its option quotes.</summary>
    /// <param name="horizon">The horizon of the issuer's trades.</param>
    public static FitReport Of(ModelledIssuer issuer, IssuerQuotes quotes, double horizon = 0)
    {
        bool HasFormula(OptionQuote quote) =>
            issuer.Model.PricingMethods(new CdsOption(quote.Underlying, quote.Strike)) is [PricingMethod.Analytic, ..];

        var options = Array.FindAll(quotes.Options, HasFormula);
        FitReport[] parts = [OfCdsQuotes(issuer, quotes), OfCurve(issuer, quotes), OfOptions(issuer, options)];
        List<(string, double)> figures =
            [.. parts.SelectMany(part => part.Figures), .. issuer.Dynamics.Diagnostics(horizon)];
        if (quotes.Horizon > 0 && issuer.Dynamics.Shift is { } shift)
            figures.Add(("minShift", shift.Minimum(quotes.Horizon).Value));

        return new FitReport(
            figures, [.. parts.SelectMany(part => part.Tables)], [.. parts.SelectMany(part => part.Warnings)]);
    }

    private static FitReport OfCdsQuotes(ModelledIssuer issuer, IssuerQuotes quotes)
    {
        var market = issuer.Market;
        var shift = issuer.Dynamics.Shift;
        double SpreadError(CdsQuote quote, SurvivalCurve curve)
        {
            double ValueOf(Leg leg) => LegPricer.PresentValue(leg, market.Discount, curve);

            var protection = (1 - market.Recovery.Mean) * ValueOf(quote.Schedule.ProtectionLeg);
            var upfront = quote.IsParSpread ? 0 : ValueOf(quote.UpfrontLeg(market.Discount, market.Recovery.Mean));
            return (protection + upfront) / ValueOf(quote.Schedule.RiskyAnnuity) - quote.Spread;
        }

        CdsFit FitOf(CdsQuote quote, double spread)
        {
            var spreadError = SpreadError(quote, market.Survival);
            var unshiftedSpreadError = shift is null ? spreadError : SpreadError(quote, shift.Unshifted);
            return new CdsFit(quote, spread, spreadError, unshiftedSpreadError);
        }

        var fits = quotes.Inputs.Quotes.Zip(quotes.ParSpreads(), FitOf).ToArray();
        if (fits.Length == 0)
            return new FitReport([], [], []);

        double[] Row(CdsFit fit)
        {
            var maturity = fit.Quote.Schedule.Maturity;
            var marketBp = fit.Spread / BasisPoints.One;
            var modelBp = (fit.Spread + fit.SpreadError) / BasisPoints.One;
            if (shift is null)
                return [maturity, marketBp, modelBp];

            var unshiftedBp = (fit.Spread + fit.UnshiftedSpreadError) / BasisPoints.One;
            return [maturity, marketBp, modelBp, unshiftedBp, shift.Before(maturity)];
        }

        string[] columns = shift is null
            ? ["maturity", "marketBp", "modelBp"]
            : ["maturity", "marketBp", "modelBp", "unshiftedBp", "shift"];
        var worst = fits.MaxBy(fit => Math.Abs(fit.UnshiftedError))!;
        var maxError = Math.Abs(worst.UnshiftedError);
        var isPoor = shift is null
            ? maxError > PoorSpreadError
            : quotes.Options.Length == 0 && maxError > PoorUnshiftedError;
        var prefix = shift is null ? "" : "without the shift, ";
        var message = Invariant($"{prefix}{worst.Quote.Description} is missed by {maxError:0.#%}");
        return new FitReport(
            [
                ("sumSquaredRelativeError", fits.Sum(fit => fit.UnshiftedError * fit.UnshiftedError)),
                ("maxErrorBp", fits.Max(fit => Math.Abs(fit.SpreadError)) / BasisPoints.One),
            ],
            [new Table("quotes", columns, Array.ConvertAll(fits, Row))],
            isPoor ? [new Warning(PoorFit, message)] : []);
    }

    private static FitReport OfCurve(ModelledIssuer issuer, IssuerQuotes quotes)
    {
        var own = issuer.Market.Survival;
        var market = quotes.Curve;
        if (market is null || issuer.Model.FitTimes(quotes) is not { Length: > 0 } times)
            return new FitReport([], [], []);

        var points = Array.ConvertAll(
            times, time => (Time: time, Market: market.DefaultProbability(time), Model: own.DefaultProbability(time)));
        var worst = points.MaxBy(point => Math.Abs(point.Model - point.Market) - PoorSpreadError * point.Market);
        var isPoor = Math.Abs(worst.Model - worst.Market) > PoorSpreadError * worst.Market + BasisPoints.One;
        var message = Invariant($"the default probability to year {worst.Time:G4} is {worst.Model:G3} in the model, ")
            + Invariant($"and {worst.Market:G3} on the curve");
        var meanSquaredError = points.Average(point => (point.Model - point.Market) * (point.Model - point.Market));
        var rows = Array.ConvertAll(points, point => new[] { point.Time, point.Market, point.Model });
        return new FitReport(
            [("rmsProbabilityError", Math.Sqrt(meanSquaredError))],
            [new Table("defaultProbabilities", ["time", "market", "model"], rows)],
            isPoor ? [new Warning(PoorFit, message)] : []);
    }

    private static FitReport OfOptions(ModelledIssuer issuer, OptionQuote[] quotes)
    {
        var options = Array.ConvertAll(quotes, quote => (
            Expiry: quote.Underlying.Start,
            quote.Underlying.Maturity,
            StrikeBp: quote.Strike.SpreadFor(quote.Underlying, issuer.Market) / BasisPoints.One,
            Market: quote.ImpliedVol,
            Model: Smile.ImpliedVol(new CdsOption(quote.Underlying, quote.Strike), issuer.Market, issuer.Dynamics)));
        if (options.Length == 0)
            return new FitReport([], [], []);

        var rows = Array.ConvertAll(
            options, option => new[] { option.Expiry, option.Maturity, option.StrikeBp, option.Market, option.Model });
        var worst = options.MaxBy(option => Math.Abs(option.Model - option.Market));
        var message = Invariant($"the option of expiry {worst.Expiry:G4}, maturity {worst.Maturity:G4} ")
            + Invariant($"and strike {worst.StrikeBp:0.#} bp has the volatility {worst.Model:0.###} in the model, ")
            + Invariant($"and {worst.Market:0.###} in the market");
        return new FitReport(
            [("maxVolError", Math.Abs(worst.Model - worst.Market))],
            [new Table("optionQuotes", ["expiry", "maturity", "strikeBp", "marketVol", "modelVol"], rows)],
            Math.Abs(worst.Model - worst.Market) > PoorVolError ? [new Warning(PoorFit, message)] : []);
    }

    /// <summary>The fit to one CDS quote.</summary>
    /// <param name="SpreadError">The spread that must be added to the quote's premium to make its CDS fair.</param>
    /// <param name="UnshiftedSpreadError">The spread error of the model without its shift.</param>
    private sealed record CdsFit(CdsQuote Quote, double Spread, double SpreadError, double UnshiftedSpreadError)
    {
        public double UnshiftedError => IssuerQuotes.RelativeError(UnshiftedSpreadError, Spread);
    }
}
