namespace CreditCluster.Jobs.Comparison;

/// <summary>What to compare in two results, and how strictly.</summary>
public sealed record ComparisonOptions
{
    public const int DefaultMaxListed = 5;

    public Tolerance Tolerance { get; init; } = new();

    /// <summary>The measures, buckets or tables to compare; empty for all.</summary>
    public IReadOnlyList<string> Measures { get; init; } = [];

    /// <summary>The number of each measure's largest changes that are kept. All are counted.</summary>
    public int MaxListed { get; init; } = DefaultMaxListed;
}
