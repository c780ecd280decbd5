using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Jobs.Results;

/// <summary>One named number in a result, such as a present value or a sensitivity, with its numerical error.</summary>
/// <param name="StdError">The Monte Carlo standard error; null unless the value was simulated.</param>
/// <param name="Bucket">Which value of a bucketed measure this is. One measure's buckets are consecutive.</param>
public readonly record struct MeasureResult(string Name, double Value, double? StdError, string? Bucket = null)
{
    /// <summary>The name of the profit in a named scenario, whose id is the bucket.</summary>
    public const string Pnl = "pnl";

    /// <summary>The estimated error of the PDE grid; null unless the value came from the PDE.</summary>
    public double? GridError { get; init; }

    /// <summary>For a total's profit or tail measure: how many of its summed trades this number lacks.</summary>
    public int Missing { get; init; }

    public bool IsProfit => Name == Pnl;

    /// <summary>True for an issuer's or an index's part of the expected shortfall.</summary>
    public bool IsContribution => Name == Measure.ShortfallContribution;

    /// <summary>The name together with the bucket, for a flat table.</summary>
    public string Label => LabelOf(Name, Bucket);

    /// <inheritdoc cref="Label"/>
    public static string LabelOf(string name, string? bucket) => bucket is null ? name : $"{name}[{bucket}]";
}
