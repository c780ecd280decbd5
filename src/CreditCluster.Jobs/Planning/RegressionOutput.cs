using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Jobs.Planning;

/// <summary>What the simulated trades take from the <see cref="RegressionStage"/>.</summary>
/// <param name="Rules">The exercise rules, by trade id and scenario id. The latter is null for today.</param>
/// <param name="PilotValues">The values of each <see cref="CostlyPilot"/>, by the id of its first trade.</param>
internal sealed record RegressionOutput(
    Dictionary<(string Trade, string? Scenario), ExerciseRule> Rules,
    Dictionary<string, ReadOnlyMemory<byte>> PilotValues);
