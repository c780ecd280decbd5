using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Optimisation;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;
using static System.FormattableString;

namespace CreditCluster.Pricing.Calibration;

/// <summary>
/// Maps a model's free parameters to a point that an optimiser can move, and back. Each step of a piecewise constant
/// parameter is a coordinate of its own.
/// </summary>
internal sealed class SearchSpace
{
    private readonly CreditModel guess;
    private readonly Parameter[] parameters;

    /// <summary>Finds the unknowns: each step of each parameter that has a range and is not fixed.</summary>
    /// <param name="ranges">
    /// The range of each of the model's parameters; null for a parameter that is never fitted.
    /// </param>
    public SearchSpace(CreditModel guess, SearchRange?[] ranges, IReadOnlyCollection<string> fixedNames)
    {
        this.guess = guess;
        parameters = guess.Parameters;
        Unknowns =
        [
            .. from parameter in parameters.Index()
               where ranges[parameter.Index] is not null && !fixedNames.Contains(parameter.Item.Name)
               from step in Enumerable.Range(0, parameter.Item.Value.Pieces.Count)
               select new Unknown(parameter.Index, step, NameOf(parameter.Item, step), ranges[parameter.Index]!),
        ];

        // A product whose other factor is fixed is only a change of scale.
        bool IsFree(int? parameter) => Array.Exists(Unknowns, unknown => unknown.Parameter == parameter);
        Unknowns = Array.ConvertAll(Unknowns, unknown =>
            IsFree(unknown.Range.ProductWith)
                ? unknown
                : unknown with { Range = unknown.Range with { ProductWith = null } });
        Variables = Array.ConvertAll(Unknowns, unknown =>
            VariableOf(unknown.Range, unknown.Range.ProductWith is { } other ? ranges[other] : null));
    }

    public Unknown[] Unknowns { get; }

    /// <summary>The optimiser's variable for each of <see cref="Unknowns"/>.</summary>
    public Variable[] Variables { get; }

    /// <summary>
    /// An upper bound on each unknown that is searched as a product, since a product's bounds do not bound its factors.
    /// These constraints are linear in the coordinates.
    /// </summary>
    public IEnumerable<Constraint> Constraints =>
        from each in Unknowns.Index()
        where each.Item.Range.ProductWith is not null
        select UpperBound(each.Item, Variables[each.Index]);

    /// <summary>
    /// The starting point with this number. Start 0 is the given guess, with the middle of the usual range for any
    /// missing value. The other starts are random.
    /// </summary>
    public double[] Start(int start, ulong seed)
    {
        var stream = new StreamAddress(seed, Subject: 0, start);
        var given = Array.ConvertAll(parameters, parameter => parameter.Value);
        double StartingValue(Unknown unknown)
        {
            // All steps of one parameter get the same draw.
            var (low, high) = unknown.Range.Typical;
            var fraction = start == 0 ? 0.5 : stream.Uniform(unknown.Parameter);
            var drawn = low * Elementary.Exp(fraction * Elementary.Log(high / low));
            var isGiven = start == 0 && !double.IsNaN(unknown.ValueIn(given));
            return isGiven ? unknown.ValueIn(given) : drawn;
        }

        return PointOf(StartingValue);
    }

    /// <summary>
    /// The point within the bounds that is nearest to other values of the parameters. If a parameter has another number
    /// of steps there, each step here takes the value in force at its start.
    /// </summary>
    public double[] PointOf(Parameter[] others) => PointOf(unknown =>
    {
        var (name, own) = parameters[unknown.Parameter];
        var other = Array.Find(others, parameter => parameter.Name == name)!.Value;
        var hasSameSteps = other.Pieces.Count == own.Pieces.Count;
        return hasSameSteps ? other.Pieces[unknown.Step].Value : other.ValueAfter(StartOf(unknown));
    });

    /// <summary>Every parameter's value at the point.</summary>
    public PiecewiseConstant[] Values(ReadOnlySpan<double> point)
    {
        var unknownValues = point.ToArray();
        var untransformed = With(unknownValues);
        for (var i = 0; i < unknownValues.Length; i++)
        {
            unknownValues[i] = Unknowns[i].Range.IsSquared
                ? Math.Sqrt(unknownValues[i])
                : unknownValues[i] / OtherFactor(Unknowns[i], untransformed);
        }

        return With(unknownValues);
    }

    public CreditModel Model(ReadOnlySpan<double> point) => guess.WithParameters(Values(point));

    /// <summary>The time from which the unknown's value applies.</summary>
    public double StartOf(Unknown unknown) =>
        unknown.Step == 0 ? 0 : parameters[unknown.Parameter].Value.Knots[unknown.Step - 1];

    private static string NameOf(Parameter parameter, int step) =>
        parameter.Value.Pieces.Count == 1
            ? parameter.Name
            : Invariant($"{parameter.Name} until {parameter.Value.Pieces[step].Until:G4}");

    private static Variable VariableOf(SearchRange range, SearchRange? other)
    {
        other = range.IsSquared ? range : other ?? new SearchRange(1, 1, (1, 1));
        var usual = Math.Sqrt(range.Typical.Low * range.Typical.High * other.Typical.Low * other.Typical.High);
        return new Variable(range.Min * other.Min, range.Max * other.Max, usual / 4);
    }

    /// <summary>The point at which each unknown has a value, or else the nearest bound.</summary>
    private double[] PointOf(Func<Unknown, double> valueOf)
    {
        double Bounded(Unknown unknown) => Math.Clamp(valueOf(unknown), unknown.Range.Min, unknown.Range.Max);

        var values = With(Array.ConvertAll(Unknowns, Bounded));
        double Coordinate(Unknown unknown, int i)
        {
            var value = unknown.ValueIn(values);
            var factor = unknown.Range.IsSquared ? value : OtherFactor(unknown, values);
            return Math.Clamp(value * factor, Variables[i].Lower, Variables[i].Upper);
        }

        return [.. Unknowns.Select(Coordinate)];
    }

    private Constraint UpperBound(Unknown unknown, Variable variable) =>
        new(Invariant($"{unknown.Name} ≤ {unknown.Range.Max:G}"), model =>
        {
            var values = Array.ConvertAll(model.Parameters, parameter => parameter.Value);
            return (unknown.Range.Max - unknown.ValueIn(values)) * OtherFactor(unknown, values) / variable.Scale;
        });

    /// <summary>The value by which an unknown that is searched as a product is multiplied; otherwise 1.</summary>
    private double OtherFactor(Unknown unknown, PiecewiseConstant[] values) =>
        unknown.Range.ProductWith is { } other ? values[other].ValueAfter(StartOf(unknown)) : 1;

    /// <summary>The guess's parameter values, with a new value for each of <see cref="Unknowns"/>.</summary>
    private PiecewiseConstant[] With(double[] unknownValues)
    {
        var values = Array.ConvertAll(parameters, parameter => parameter.Value);
        for (var i = 0; i < unknownValues.Length; i += values[Unknowns[i].Parameter].Pieces.Count)
            values[Unknowns[i].Parameter] = values[Unknowns[i].Parameter].WithValues(unknownValues.AsSpan(i));

        return values;
    }
}

/// <summary>One step of a free parameter.</summary>
internal sealed record Unknown(int Parameter, int Step, string Name, SearchRange Range)
{
    /// <summary>This unknown's value among the values of all parameters.</summary>
    public double ValueIn(PiecewiseConstant[] values) => values[Parameter].Pieces[Step].Value;
}
