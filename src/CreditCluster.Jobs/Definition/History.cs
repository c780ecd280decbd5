using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Jobs.Definition;

/// <summary>A job's history of spreads, from which its value at risk is computed.</summary>
/// <param name="Dates">The history's dates, in increasing order.</param>
/// <param name="Confidence">That of the value at risk and the expected shortfall.</param>
internal sealed record History(DateOnly[] Dates, HistoricalMoves Moves, double Confidence)
{
    /// <summary>The past spreads by position among the job's issuers. A worker's job has none.</summary>
    public IReadOnlyDictionary<int, SpreadHistory> Issuers { get; init; } = new Dictionary<int, SpreadHistory>();

    /// <summary>The same by position among the job's indices.</summary>
    public IReadOnlyDictionary<int, SpreadHistory> Indices { get; init; } = new Dictionary<int, SpreadHistory>();

    /// <summary>The date on which a scenario's move ended, by which the scenario is known.</summary>
    public DateOnly DateOf(int scenario) => Dates[scenario + Moves.Horizon];
}
