using CreditCluster.Pricing;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Jobs.Results;

/// <summary>The model of an issuer or of the short rate, as read back from a result.</summary>
/// <param name="Parameters">The parameters that are numbers or piecewise constant functions of time.</param>
/// <param name="Figures">The summary figures of the model's fit.</param>
/// <param name="Hazard">The hazard rates bootstrapped from the issuer's quotes; null if it has no quotes.</param>
public sealed record ModelDocument(
    string Id,
    IReadOnlyList<Parameter> Parameters,
    IReadOnlyDictionary<string, double> Figures,
    IReadOnlyList<Table> Tables,
    PiecewiseConstant? Hazard)
{
    /// <summary>The model's settings that are words and not numbers.</summary>
    public IReadOnlyList<(string Key, string Word)> Choices { get; init; } = [];
}
