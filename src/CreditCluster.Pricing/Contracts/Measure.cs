using CreditCluster.Numerics.Statistics;

namespace CreditCluster.Pricing.Contracts;

/// <summary>One named number in a trade's results, such as the present value or the par spread.</summary>
/// <param name="GridError">An estimate of the discretisation error of a finite grid; null if no grid was used.</param>
/// <param name="Bucket">For a measure with several values, the label of this value.</param>
public readonly record struct Measure(string Name, Estimate Estimate, double? GridError = null, string? Bucket = null)
{
    public const string Pv = "pv";
    public const string ImpliedVol = "impliedVol";
    public const string ValueAtRisk = "valueAtRisk";

    public const string ExpectedShortfall = "expectedShortfall";
    public const string ShortfallContribution = "shortfallContribution";
    internal const string Probability = "probability";
    internal const string ParSpread = "parSpreadBp";
    internal const string ExpectedLoss = "expectedLoss";
}
