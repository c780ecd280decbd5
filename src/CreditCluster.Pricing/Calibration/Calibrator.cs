using CreditCluster.Numerics.Optimisation;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;
using static System.FormattableString;

namespace CreditCluster.Pricing.Calibration;

/// <summary>A model's parameters as a calibration found them.</summary>
/// <param name="Values">
/// The parameters' values, in the order that <see cref="CreditModel.WithParameters"/> takes.
/// </param>
public sealed record CalibratedParameters(PiecewiseConstant[] Values, IReadOnlyList<Warning> Warnings);

/// <summary>
/// The multi-start least-squares search for a model's parameters. Each start is a pure function of its number, so
/// starts can run on any thread of any node.
/// </summary>
public abstract class Calibrator
{
    private protected const string Undetermined = "undetermined";

    /// <summary>The most violated constraints that one message names.</summary>
    private const int MaxListed = 6;

    /// <summary>
    /// Tightens each condition, so that the optimiser's tolerance on constraints cannot leave it violated.
    /// </summary>
    private const double SafetyMargin = 2 * LeastSquares.Tolerance;

    /// <summary>A parameter this close to a bound, in relative terms, counts as on the bound.</summary>
    private const double BoundTolerance = 1e-6;

    private const string NoConvergenceAdvice = "a first guess, more \"starts\" or more \"fixed\" may help";
    private const string InfeasibleAdvice =
        "fewer \"hedges\" or \"fixed\", \"feller\": false, or another \"shift\" may help";

    private const string TooFewQuotesAdvice = "add some, or list parameters under \"fixed\"";

    private readonly CalibrationSettings settings;
    private readonly Constraint[] conditions;

    /// <summary>The search from start 0, once it has been made.</summary>
    private volatile LeastSquaresResult? firstSearch;

    private protected Calibrator(SearchSpace space, Constraint[] conditions, CalibrationSettings settings)
    {
        Space = space;
        this.settings = settings;

        // A condition that depends on no free parameter has the same margin at any two points, and is checked here.
        var one = space.Model(space.Start(1, 0));
        var other = space.Model(space.Start(2, 0));
        var byIsConstant = conditions
            .Concat(space.Constraints)
            .ToLookup(condition => condition.Margin(one) == condition.Margin(other));
        this.conditions = [.. byIsConstant[false]];
        if (byIsConstant[true].FirstOrDefault(condition => condition.Margin(one) < 0) is { } broken)
        {
            throw new PricingException(
                "infeasible", $"the fixed parameters break {broken.Name}; \"feller\": false allows that");
        }
    }

    internal SearchSpace Space { get; }

    internal int Starts => settings.Starts;

    /// <summary>
    /// The goal for each value that <see cref="Evaluate(CreditModel, Span{double})"/> writes, in the same order.
    /// </summary>
    private protected abstract Goal[] Goals { get; }

    /// <summary>The last time that any quote depends on.</summary>
    private protected abstract double Horizon { get; }

    /// <summary>Warnings that the quotes do not determine the parameters.</summary>
    private protected virtual IEnumerable<Warning> UndeterminedWarnings => [];

    /// <summary>
    /// Runs the search from the start with this number. It is given up if it cannot hope to beat start 0, which is
    /// searched here if need be, so that the outcome is the same whichever starts have run before.
    /// </summary>
    public SearchResult Run(int start, CancellationToken cancellation = default)
    {
        LeastSquaresResult First() => firstSearch ??= Search(Space.Start(0, settings.Seed), () => null, cancellation);

        return start == 0 ? SearchResult.Of(start, First()) : Run(start, First, cancellation);
    }

    /// <summary>Turns the best result of all starts into the model's parameters and their warnings.</summary>
    /// <exception cref="PricingException">Even the best result is infeasible or did not converge.</exception>
    public CalibratedParameters Accept(SearchResult best) => best.Convergence switch
    {
        Convergence.Converged => new CalibratedParameters(
            Space.Values(best.Point),
            [.. OnBoundWarnings(best.Point), .. PastHorizonWarnings(), .. UndeterminedWarnings]),
        Convergence.Infeasible => throw new PricingException(
            "infeasible",
            $"the calibration found no parameters that meet all of: {DescribeViolations(best.Point)}; "
            + InfeasibleAdvice),
        _ => throw new PricingException("noConvergence", Invariant(
            $"the calibration converged from none of its {settings.Starts} starts; {NoConvergenceAdvice}")),
    };

    /// <summary>Runs the search from the start with this number, unless it cannot hope to beat a rival.</summary>
    internal SearchResult Run(int start, Func<LeastSquaresResult?> rival, CancellationToken cancellation) =>
        SearchResult.Of(start, Search(Space.Start(start, settings.Seed), rival, cancellation));

    internal LeastSquaresResult Search(double[] from, Func<LeastSquaresResult?> rival, CancellationToken cancellation)
    {
        void EvaluateUnlessCancelled(ReadOnlySpan<double> at, Span<double> values)
        {
            cancellation.ThrowIfCancellationRequested();
            Evaluate(at, values);
        }

        var roles = Array.ConvertAll(AllGoals().ToArray(), goal => goal.Role);
        var problem = new LeastSquaresProblem(Space.Variables, roles, EvaluateUnlessCancelled);
        return LeastSquares.Minimise(problem, from, rival, cancellation);
    }

    /// <summary>The sum of squares of this calibration for a fit with such errors.</summary>
    internal abstract double ScoreOf(FitErrors errors);

    /// <summary>Checks that there is a quote for each unknown.</summary>
    /// <exception cref="PricingException">There are fewer quotes than unknowns.</exception>
    private protected static void RequireQuotes(int quotes, string kind, IEnumerable<Unknown> unknowns)
    {
        var count = unknowns.Count();
        if (count > quotes)
        {
            var names = string.Join(", ", unknowns.Select(unknown => unknown.Name));
            throw new PricingException(
                "tooFewQuotes",
                Invariant($"too few quotes: fitting {names} needs at least {count} {kind}, and it has {quotes}; ")
                + TooFewQuotesAdvice);
        }
    }

    /// <summary>Writes the model's value for each of <see cref="Goals"/>.</summary>
    /// <exception cref="PricingException">The values do not exist for this model's parameters.</exception>
    private protected abstract void Evaluate(CreditModel model, Span<double> values);

    private IEnumerable<Goal> AllGoals() =>
        conditions.Select(condition => new Goal(FunctionRole.NotNegative, condition.Name)).Concat(Goals);

    private void Evaluate(ReadOnlySpan<double> point, Span<double> values)
    {
        var model = Space.Model(point);
        for (var i = 0; i < conditions.Length; i++)
            values[i] = conditions[i].Margin(model) - SafetyMargin;

        try
        {
            Evaluate(model, values[conditions.Length..]);
        }
        catch (PricingException)
        {
            values.Fill(double.NaN);
        }
    }

    /// <summary>Lists the constraints that the point violates, the worst first.</summary>
    private string DescribeViolations(double[] point)
    {
        var values = new double[AllGoals().Count()];
        Evaluate(point, values);
        var misses = AllGoals().Zip(values, (goal, value) => (goal.Name, Miss: goal.Role.Violation(value)));
        var broken = misses.Where(each => each.Miss > LeastSquares.Tolerance).OrderByDescending(each => each.Miss);
        var names = broken.Select(each => each.Name).Distinct().ToList();
        var unlisted = names.Count > MaxListed ? $"; and {names.Count - MaxListed} more" : "";
        return string.Join("; ", names.Take(MaxListed)) + unlisted;
    }

    private IEnumerable<Warning> PastHorizonWarnings() =>
        from unknown in Space.Unknowns
        where Space.StartOf(unknown) >= Horizon
        select new Warning(
            Undetermined, $"{unknown.Name} begins after the last quote ends, so it is only where its search began");

    private IEnumerable<Warning> OnBoundWarnings(double[] point)
    {
        var values = Space.Values(point);
        var model = Space.Model(point);
        foreach (var (i, unknown) in Space.Unknowns.Index())
        {
            var value = unknown.ValueIn(values);
            var range = unknown.Range;
            var isOnBound = value <= range.Min * (1 + BoundTolerance)
                || value >= range.Max * (1 - BoundTolerance)
                || point[i] == Space.Variables[i].Lower;
            if (isOnBound)
            {
                var side = value > range.Typical.Low ? "upper" : "lower";
                yield return new Warning(
                    "onBound", Invariant($"{unknown.Name} ends on the {side} bound of the search, at {value:G3}"));
            }
        }

        var searchBounds = Space.Constraints.Select(bound => bound.Name);
        var modelConditions = conditions.ExceptBy(searchBounds, condition => condition.Name);
        foreach (var condition in modelConditions.Where(condition => condition.Margin(model) < BoundTolerance))
            yield return new Warning("onBound", $"the parameters end on the bound of {condition.Name}");
    }
}
