namespace CreditCluster.Pricing.Contracts;

/// <summary>The results that are reported for a trade. The first measure is the trade's main one.</summary>
public sealed record Valuation(IReadOnlyList<Measure> Measures, IReadOnlyList<Warning> Warnings)
{
    public IReadOnlyList<Sensitivity> Risk { get; init; } = [];

    /// <summary>The scenarios in which the trade has no value. The others' profits are in <see cref="Risk"/>.</summary>
    public IReadOnlyList<ScenarioFailure> FailedScenarios { get; init; } = [];

    public IReadOnlyList<Table> Tables { get; init; } = [];

    /// <summary>The present value; null for a trade that has none, such as a survival probability.</summary>
    public double? Pv => Measures is [{ Name: Measure.Pv } first, ..] ? first.Estimate.Value : null;

    /// <summary>A valuation with the given measures and no warnings.</summary>
    internal static Valuation Of(params Measure[] measures) => new(measures, []);
}
