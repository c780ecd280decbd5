namespace CreditCluster.Pricing.Contracts;

/// <summary>A scenario in which a trade has no value, and why.</summary>
/// <param name="Scenario">The scenario's id.</param>
public sealed record ScenarioFailure(string Scenario, string Cause)
{
    /// <summary>The failure of a revaluation that ran, and gave no number.</summary>
    public static ScenarioFailure NotFinite(string scenario) =>
        new(scenario, "its value there is not finite, or no path reached it");
}
