using CreditCluster.Jobs.Results;

namespace CreditCluster.Api;

/// <summary>
/// The parameters of the model of an issuer, an index or the short rate, and how well it reprices its quotes.
/// </summary>
public sealed class ModelFit
{
    internal ModelFit(ModelDocument model)
    {
        Parameters = model.Parameters.ToOrderedDictionary(
            parameter => parameter.Name,
            parameter => parameter.Value.Pieces);
        Figures = model.Figures;
        Tables = NumberTable.ByName(model.Tables);
        Hazard = model.Hazard?.Pieces ?? [];
    }

    /// <summary>
    /// The parameters by name, each a piecewise-constant function of time. A constant is one piece that lasts for ever.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<(double Until, double Value)>> Parameters { get; }

    /// <summary>The numbers that describe the fit, by name, such as <c>maxErrorBp</c>.</summary>
    public IReadOnlyDictionary<string, double> Figures { get; }

    /// <summary>The tables that describe the fit, by name, such as <c>quotes</c>.</summary>
    public IReadOnlyDictionary<string, NumberTable> Tables { get; }

    /// <summary>
    /// The piecewise-constant hazard rate that was bootstrapped from the issuer's quotes; empty if there were none.
    /// </summary>
    public IReadOnlyList<(double Until, double Value)> Hazard { get; }
}
