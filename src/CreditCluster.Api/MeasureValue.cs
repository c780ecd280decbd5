using CreditCluster.Jobs.Results;

namespace CreditCluster.Api;

/// <summary>One measure of a trade, such as its present value, with the measure's numerical error.</summary>
/// <param name="Value">The measure's value.</param>
/// <param name="StdError">The Monte Carlo standard error; null unless the value was simulated.</param>
/// <param name="GridError">The estimated error of the PDE grid; null unless the PDE gave the value.</param>
public readonly record struct MeasureValue(double Value, double? StdError, double? GridError)
{
    /// <summary>
    /// For a total's <c>pnl</c>, <c>valueAtRisk</c> or <c>expectedShortfall</c>: how many of the total's summed trades
    /// this number lacks, because they could not be revalued. Otherwise 0.
    /// </summary>
    public int Missing { get; init; }

    internal static IReadOnlyDictionary<string, MeasureValue> ByLabel(IEnumerable<MeasureResult> measures) =>
        measures.ToOrderedDictionary(measure => measure.Label, Of);

    internal static IReadOnlyDictionary<string, MeasureValue> ByBucket(IEnumerable<MeasureResult> buckets) =>
        buckets.ToOrderedDictionary(bucket => bucket.Bucket!, Of);

    /// <summary>Looks a measure up, and names those that there are if it is not among them.</summary>
    /// <param name="owner">The word for what has the measures.</param>
    internal static MeasureValue Find(IReadOnlyDictionary<string, MeasureValue> measures, string name, string owner) =>
        measures.TryGetValue(name, out var value)
            ? value
            : throw new KeyNotFoundException(
                $"The {owner} has no \"{name}\". It has: {string.Join(", ", measures.Keys)}.");

    internal static MeasureValue Of(MeasureResult measure) =>
        new(measure.Value, measure.StdError, measure.GridError) { Missing = measure.Missing };
}
