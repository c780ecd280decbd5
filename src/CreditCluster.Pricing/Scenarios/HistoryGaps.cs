namespace CreditCluster.Pricing.Scenarios;

/// <summary>The moves of one curve's points that its history does not give as they are needed.</summary>
/// <param name="Bridged">Those that start or end at an earlier date's spread, in place of a missing one.</param>
/// <param name="Borrowed">Those that are another tenor's.</param>
/// <param name="Unmoved">Those for which no tenor has a move.</param>
public readonly record struct HistoryGaps(GapCount Bridged, GapCount Borrowed, GapCount Unmoved);

/// <summary>A number of moves, each of one point in one scenario.</summary>
/// <param name="FirstScenario">The earliest scenario that has one of them.</param>
public readonly record struct GapCount(int Moves, int FirstScenario)
{
    internal GapCount With(int scenario) => new(Moves + 1, Moves == 0 ? scenario : Math.Min(FirstScenario, scenario));
}
