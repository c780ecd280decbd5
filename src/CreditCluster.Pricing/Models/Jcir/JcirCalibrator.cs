using CreditCluster.Numerics.Algebra;
using CreditCluster.Numerics.Optimisation;
using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.SquareRoot;
using static System.FormattableString;

namespace CreditCluster.Pricing.Models.Jcir;

/// <summary>
/// Brigo and El-Bachir's two calibrations of JCIR++. Both minimise the squared relative spread errors of the unshifted
/// model. With a shift, the shift must not be negative and is zero at the hedges (their problem 26). Without a shift,
/// the hedges are repriced exactly (their problem 27).
/// </summary>
internal sealed class JcirCalibrator : Calibrator
{
    /// <summary>
    /// The weight of the options' errors in a shifted model. The shift reprices the CDS quotes anyway, so their
    /// unshifted errors should hardly affect the fit to the options.
    /// </summary>
    private const double OptionWeightWithShift = 10;

    private readonly Shift shiftKind;
    private readonly IssuerQuotes quotes;
    private readonly double level;
    private readonly double[] spreads;

    /// <summary>The index of each hedge among the CDS quotes.</summary>
    private readonly int[] hedgeQuotes;

    /// <summary>Null if there are no CDS quotes.</summary>
    private readonly QuoteGrid? grid;
    private readonly Smile smile;

    public JcirCalibrator(JcirModel guess, IssuerQuotes quotes, CalibrationSettings settings)
        : base(CreateSearchSpace(guess, quotes.TypicalIntensity, settings),
            guess.Constraints(settings, quotes.TypicalIntensity), settings)
    {
        quotes = guess.Shift == Shift.None ? quotes : quotes with { Inputs = quotes.Inputs.RepricedBy(quotes.Curve) };
        shiftKind = guess.Shift;
        this.quotes = quotes;
        level = quotes.TypicalIntensity;
        spreads = quotes.ParSpreads();

        var curveUnknowns = Space.Unknowns.Where(unknown => unknown.Range.ShapesCurve);
        var required = curveUnknowns.Any() ? curveUnknowns : Space.Unknowns.Take(1);
        RequireQuotes(spreads.Length + quotes.Options.Length, "\"quotes\" or \"optionQuotes\"", required);
        hedgeQuotes = [.. settings.Hedges.Select(QuoteIndexOf)];

        var process = ((JcirModel)Space.Model(Space.Start(0, 0))).Process();
        grid = spreads.Length > 0 ? QuoteGrid.Coarse(quotes.Inputs, process.Knots) : null;
        smile = new Smile(quotes, process.Knots);

        var errorGoals = Enumerable.Repeat(new Goal(FunctionRole.Small), spreads.Length + quotes.Options.Length);
        var hedgeGoals = hedgeQuotes.Select(hedge =>
            new Goal(FunctionRole.Zero, $"the hedge at maturity {quotes.Inputs.Quotes[hedge].Name}"));
        var shiftLocations = shiftKind switch
        {
            Shift.None => [],
            Shift.Curve => new CurveShift(process, quotes.Curve!)
                .CandidateMinima(quotes.Horizon)
                .Select(low => Invariant($"near year {low.Time:0.#}")),
            _ => quotes.Inputs.Quotes.Select(quote => $"at maturity {quote.Name}"),
        };

        var shiftGoals = shiftLocations.Select(location =>
            new Goal(FunctionRole.NotNegative, $"a shift that is not negative {location}"));
        Goals = [.. errorGoals, .. hedgeGoals, .. shiftGoals];
    }

    private protected override Goal[] Goals { get; }

    private protected override double Horizon => quotes.Horizon;

    private protected override IEnumerable<Warning> UndeterminedWarnings
    {
        get
        {
            // An option quote that makes up for a missing CDS quote cannot determine the volatility as well.
            var isCurveDetermined = Space.Unknowns.Count(unknown => unknown.Range.ShapesCurve) <= spreads.Length;
            var undetermined = Space.Unknowns
                .Where(unknown => !(isCurveDetermined && unknown.Range.ShapesCurve))
                .Select(unknown => unknown.Name)
                .ToArray();
            if (undetermined.Length <= quotes.Options.Length + (isCurveDetermined ? 0 : spreads.Length))
                yield break;

            var evidence = quotes.Options.Length == 0 ? "CDS quotes alone" : "so few quotes";
            yield return new Warning(
                Undetermined,
                $"{evidence} leave {string.Join(", ", undetermined)} undetermined: " +
                "other values fit about as well, and give other option prices; " +
                "add \"optionQuotes\", or list them under \"fixed\"");
        }
    }

    private double OptionWeight => shiftKind == Shift.None ? 1 : OptionWeightWithShift;

    /// <summary>If either jump parameter is fixed at zero, the other has no effect and is not searched.</summary>
    internal static SearchSpace CreateSearchSpace(JcirModel guess, double level, CalibrationSettings settings)
    {
        var jumps = guess.Parameters[^2..];
        if (!jumps.Any(parameter => settings.Fixed.Contains(parameter.Name) && parameter.Value.InitialValue == 0))
            return new SearchSpace(guess, guess.SearchRanges(level), settings.Fixed);

        double FixedOrZero(Parameter parameter) =>
            settings.Fixed.Contains(parameter.Name) ? parameter.Value.InitialValue : 0;
        var held = guess with { JumpRate = FixedOrZero(jumps[0]), JumpMean = FixedOrZero(jumps[1]) };
        return new SearchSpace(held, [.. guess.SearchRanges(level)[..^2], null, null], settings.Fixed);
    }

    internal override double ScoreOf(FitErrors errors) =>
        errors.Prices + (quotes.Options.Length > 0 ? OptionWeight * OptionWeight * errors.Volatilities : 0);

    private protected override void Evaluate(CreditModel model, Span<double> values)
    {
        var process = ((JcirModel)model).Process();
        var survival = SquareRootTransforms.LogProbabilities(process, grid?.Times ?? []);
        SpanMath.Exp(survival);
        for (var i = 0; i < spreads.Length; i++)
            values[i] = IssuerQuotes.RelativeError(grid!.SpreadError(i, survival), spreads[i]);

        var (shift, lows) = ShiftOf(process, survival);
        smile.Errors(new JcirDynamics(process, shift), OptionWeight, values[spreads.Length..]);

        var next = spreads.Length + quotes.Options.Length;
        foreach (var hedge in hedgeQuotes)
            values[next++] = shift is null ? values[hedge] : shift.Before(grid!.Maturities[hedge]) / level;

        foreach (var low in lows)
            values[next++] = low / level;
    }

    private int QuoteIndexOf(Hedge hedge)
    {
        var index = Array.FindIndex(quotes.Inputs.Quotes, quote => quote.Schedule.Maturity == hedge.Maturity);
        if (index < 0)
            throw new PricingException("tooFewQuotes", $"it has no quote for the hedge at maturity {hedge.Name}");

        return index;
    }

    /// <summary>The shift for a process, and the values of the shift that must not be negative.</summary>
    private (IntensityShift? Shift, IEnumerable<double> Lows) ShiftOf(SquareRootProcess process, double[] survival)
    {
        if (shiftKind == Shift.None)
            return (null, []);

        if (shiftKind == Shift.Curve)
        {
            var exact = new CurveShift(process, quotes.Curve!);
            return (exact, exact.CandidateMinima(quotes.Horizon).Select(low => low.Value));
        }

        var piecewise = new PiecewiseShift(process, grid!, survival, shiftKind == Shift.PiecewiseLinear);
        return (piecewise, piecewise.Values);
    }
}
