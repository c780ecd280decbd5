using CreditCluster.Numerics.Optimisation;
using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.Jcir;
using static System.FormattableString;

namespace CreditCluster.Pricing.Indices;

/// <summary>
/// Minimises the squared relative errors of an index's implied volatilities in JCIR++, subject to a shift that is not
/// negative. The shift reprices the index whatever the parameters are, so only the options determine them.
/// </summary>
internal sealed class IndexSmileCalibrator : Calibrator
{
    private readonly QuotedIndexOptions options;
    private readonly double level;

    public IndexSmileCalibrator(JcirModel guess, QuotedIndexOptions options, CalibrationSettings settings)
        : base(
            JcirCalibrator.CreateSearchSpace(guess, LevelOf(options), settings),
            guess.Constraints(settings, LevelOf(options)),
            settings)
    {
        RequireQuotes(options.Quotes.Length, "\"optionQuotes\"", Space.Unknowns.Take(1));
        this.options = options;
        level = LevelOf(options);

        var shiftGoals = LowsOfShift((JcirModel)Space.Model(Space.Start(0, 0))).Select(low =>
            new Goal(FunctionRole.NotNegative, Invariant($"a shift that is not negative near year {low.Time:0.#}")));
        Goals = [.. options.Quotes.Select(_ => new Goal(FunctionRole.Small)), .. shiftGoals];
    }

    private protected override Goal[] Goals { get; }

    private protected override double Horizon => options.Horizon;

    private protected override IEnumerable<Warning> UndeterminedWarnings
    {
        get
        {
            if (Space.Unknowns.Length <= options.Quotes.Length)
                yield break;

            yield return new Warning(
                Undetermined,
                $"so few quotes leave {string.Join(", ", Space.Unknowns.Select(unknown => unknown.Name))} " +
                "undetermined: other values fit about as well; add \"optionQuotes\", or list some under \"fixed\"");
        }
    }

    internal override double ScoreOf(FitErrors errors) => errors.Volatilities;

    private protected override void Evaluate(CreditModel model, Span<double> values)
    {
        var next = 0;
        foreach (var (quote, volatility) in options.Quotes.Zip(options.ImpliedVols((JcirModel)model)))
            values[next++] = volatility / quote.ImpliedVol - 1;

        foreach (var low in LowsOfShift((JcirModel)model))
            values[next++] = low.Value / level;
    }

    /// <summary>A typical intensity, which sets the scale of the search: the mean hazard rate, within bounds.</summary>
    private static double LevelOf(QuotedIndexOptions options)
    {
        var horizon = Math.Max(options.Horizon, 1);
        return Math.Clamp(-options.Curve.LogProbability(horizon) / horizon, 1e-4, 5);
    }

    private IEnumerable<(double Time, double Value)> LowsOfShift(JcirModel model) =>
        new CurveShift(model.Process(), options.Curve).CandidateMinima(Horizon);
}
