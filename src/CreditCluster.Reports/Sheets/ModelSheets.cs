using CreditCluster.Jobs.Results;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Curves;

namespace CreditCluster.Reports.Sheets;

/// <summary>Makes the sheets of issuers, of indices, or of the short rate.</summary>
internal static class ModelSheets
{
    /// <summary>
    /// A sheet with each model's constant parameters and the figures of its fit; one for the hazard rates, and for each
    /// parameter that has steps in time; and one for each table of the fit.
    /// </summary>
    /// <param name="key">The header of the column of ids.</param>
    public static IEnumerable<Sheet> Of(string name, string key, IReadOnlyList<ModelDocument> models)
    {
        string[] choices = [.. models.SelectMany(model => model.Choices).Select(choice => choice.Key).Distinct()];
        var rows = models.Select(model => RowOf(model, choices));
        var tables =
            from model in models
            from table in TablesOf(model)
            select (model.Id, table);
        return
        [
            .. MeasureSheets.Of(name, $"{name}.", [key, .. choices], rows),
            .. TableSheets.Of($"{name}.", key, tables),
        ];
    }

    private static MeasureRow RowOf(ModelDocument model, string[] choices)
    {
        var words = choices.Select(key => model.Choices.FirstOrDefault(choice => choice.Key == key).Word);
        var parameters = model.Parameters
            .Where(parameter => parameter.Value.IsConstant)
            .Select(parameter => new MeasureResult(parameter.Name, parameter.Value.InitialValue, StdError: null));
        var figures = model.Figures.Select(figure => new MeasureResult(figure.Key, figure.Value, StdError: null));
        return new MeasureRow([model.Id, .. words], [.. parameters, .. figures]);
    }

    private static IEnumerable<Table> TablesOf(ModelDocument model)
    {
        if (model.Hazard is { } hazard)
            yield return TableOf("hazard", hazard);

        foreach (var parameter in model.Parameters.Where(parameter => !parameter.Value.IsConstant))
            yield return TableOf(parameter.Name, parameter.Value);

        foreach (var table in model.Tables)
            yield return table;
    }

    private static Table TableOf(string name, PiecewiseConstant steps) =>
        new(name, ["until", name], [.. steps.Pieces.Select(step => new[] { step.Until, step.Value })]);
}
