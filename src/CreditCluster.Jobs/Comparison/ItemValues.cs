using CreditCluster.Jobs.Results;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Curves;

namespace CreditCluster.Jobs.Comparison;

/// <summary>The numbers of a trade, a total, a netting set or a model, as one flat list.</summary>
/// <param name="Method">A trade's pricing method; null for other items.</param>
internal sealed record ItemValues(IReadOnlyList<MeasureResult> Numbers, string? Method = null)
{
    private const string StdErrorColumn = "stdError";

    /// <summary>The only table with a column of standard errors is a loss distribution, and they are of this.</summary>
    private const string SampledColumn = "probability";

    /// <summary>The tables of a fit that trades are valued from. The rest of a fit only describes it.</summary>
    private static readonly string[] FittedTables = ["baseCorrelations", "multipliers"];

    public static ItemValues Of(TradeResult trade) => trade.Tables.Count == 0
        ? new(trade.Measures, trade.Method)
        : new([.. trade.Measures, .. trade.Tables.SelectMany(CellsOf)], trade.Method);

    public static ItemValues Of(NettingSetResult set) => new(set.Measures);

    public static ItemValues Of(TotalResult total) =>
        new([.. total.Measures, .. total.Counts, .. total.History.Select(day => day.ToMeasure())]);

    public static ItemValues Of(ModelDocument model)
    {
        var parameters = model.Parameters.SelectMany(parameter => StepsOf(parameter.Name, parameter.Value));
        var hazard = model.Hazard is null ? [] : StepsOf("hazard", model.Hazard);
        var cells = model.Tables.Where(table => FittedTables.Contains(table.Name)).SelectMany(CellsOf);
        return new([.. parameters, .. hazard, .. cells]);
    }

    private static IEnumerable<MeasureResult> CellsOf(Table table)
    {
        var errorColumn = Array.IndexOf(table.Columns, StdErrorColumn);
        foreach (var (column, heading) in table.Columns.Index().Where(each => each.Index != errorColumn))
        {
            var name = CellName.Measure(table.Name, heading);
            var hasErrors = errorColumn >= 0 && heading == SampledColumn;
            foreach (var (index, row) in table.Rows.Index())
            {
                double? stdError = hasErrors ? row[errorColumn] : null;
                yield return new MeasureResult(name, row[column], stdError, CellName.Bucket(index));
            }
        }
    }

    /// <summary>Steps are matched by position, since their times shorten from one day to the next.</summary>
    private static IEnumerable<MeasureResult> StepsOf(string name, PiecewiseConstant steps)
    {
        if (steps.IsConstant)
            return [new MeasureResult(name, steps.InitialValue, StdError: null)];

        IEnumerable<MeasureResult> Numbered(string measure, IEnumerable<double> numbers) =>
            numbers.Select((number, row) => new MeasureResult(measure, number, StdError: null, CellName.Bucket(row)));

        var values = Numbered(name, steps.Pieces.Select(step => step.Value));
        return values.Concat(Numbered($"{name}.until", steps.Pieces.Select(step => step.Until)));
    }
}
