using CreditCluster.Numerics.Optimisation;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Calibration;

/// <summary>
/// Calibrates a model that reproduces the issuer's curve whatever its parameters are, so that only option quotes can
/// determine them.
/// </summary>
internal sealed class SmileCalibrator : Calibrator
{
    private readonly IssuerQuotes quotes;
    private readonly Smile smile;

    public SmileCalibrator(CreditModel guess, SearchRange?[] ranges, IssuerQuotes quotes, CalibrationSettings settings)
        : base(new SearchSpace(guess, ranges, settings.Fixed), [], settings)
    {
        RequireQuotes(quotes.Options.Length, "\"optionQuotes\"", Space.Unknowns);
        this.quotes = quotes;
        var knots = PiecewiseConstant.KnotsOf([.. guess.Parameters.Select(parameter => parameter.Value)]);
        smile = new Smile(quotes, knots);
        Goals = Array.ConvertAll(quotes.Options, _ => new Goal(FunctionRole.Small));
    }

    private protected override Goal[] Goals { get; }

    private protected override double Horizon =>
        quotes.Options.Select(option => option.Underlying.Maturity).DefaultIfEmpty().Max();

    internal override double ScoreOf(FitErrors errors) => errors.Volatilities;

    private protected override void Evaluate(CreditModel model, Span<double> values) =>
        smile.Errors(model.Fit(quotes.Inputs, quotes.Curve), weight: 1, values);
}
