using CreditCluster.Numerics.Optimisation;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using static System.FormattableString;

namespace CreditCluster.Pricing.Calibration;

/// <summary>
/// Calibrates a model whose parameters shape its survival curve, and that has no shift to make up the difference.
/// </summary>
/// <remarks>
/// The targets are the default probabilities at the model's <see cref="CreditModel.FitTimes"/>, or the quoted spreads
/// if the model has no such times.
/// </remarks>
internal sealed class CurveCalibrator : Calibrator
{
    private readonly Func<CreditModel, SurvivalCurve> curveOf;
    private readonly QuoteGrid? grid;
    private readonly double[] times;
    private readonly double[] targets;

    /// <summary>Sets up the search, with the given model as the first guess.</summary>
    /// <param name="curveOf">
    /// Gives a model's survival curve. May reuse whatever the fitted parameters do not change.
    /// </param>
    public CurveCalibrator(
        CreditModel guess, SearchRange?[] ranges, IssuerQuotes quotes, CalibrationSettings settings,
        Func<CreditModel, SurvivalCurve> curveOf)
        : base(new SearchSpace(guess, ranges, settings.Fixed), [], settings)
    {
        this.curveOf = curveOf;
        grid = guess.FitTimes(quotes).Length == 0 ? QuoteGrid.Coarse(quotes.Inputs, []) : null;
        times = grid?.Maturities ?? guess.FitTimes(quotes);
        targets = grid is null ? Array.ConvertAll(times, quotes.Curve!.DefaultProbability) : quotes.ParSpreads();

        var hedgeIndices = settings.Hedges.Select(TimeIndexOf).ToHashSet();
        Goal GoalAt(double time, int i) =>
            new(hedgeIndices.Contains(i) ? FunctionRole.Zero : FunctionRole.Small,
                Invariant($"the hedge at year {time:G4}"));

        Goals = [.. times.Select(GoalAt)];
    }

    private protected override Goal[] Goals { get; }

    private protected override double Horizon => times[^1];

    private protected override IEnumerable<Warning> UndeterminedWarnings
    {
        get
        {
            if (Space.Unknowns.Length <= times.Length)
                return [];

            var message = Invariant($"{Space.Unknowns.Length} values are fitted to {times.Length} points ")
                + "of the curve, so others fit as well";
            return [new Warning(Undetermined, message)];
        }
    }

    /// <summary>What the errors of default probabilities are divided by.</summary>
    private double ProbabilityScale => Math.Max(targets[^1], 1e-6);

    internal override double ScoreOf(FitErrors errors)
    {
        var scaled = errors.Probabilities / ProbabilityScale;
        return grid is null ? times.Length * scaled * scaled : errors.Prices;
    }

    private protected override void Evaluate(CreditModel model, Span<double> values)
    {
        var curve = curveOf(model);
        var survival = Array.ConvertAll(grid?.Times ?? [], curve.Probability);
        for (var i = 0; i < times.Length; i++)
        {
            values[i] = grid is null
                ? (curve.DefaultProbability(times[i]) - targets[i]) / ProbabilityScale
                : IssuerQuotes.RelativeError(grid.SpreadError(i, survival), targets[i]);
        }
    }

    private int TimeIndexOf(Hedge hedge)
    {
        var index = Array.IndexOf(times, hedge.Maturity);
        if (index < 0)
            throw new PricingException("tooFewQuotes", $"it is not fitted at maturity {hedge.Name}, which is a hedge");

        return index;
    }
}
