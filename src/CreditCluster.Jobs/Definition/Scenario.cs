using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Jobs.Definition;

/// <summary>One of a job's named scenarios.</summary>
/// <param name="Move">The move of every issuer and index that has none of its own.</param>
/// <param name="IssuerMoves">The whole moves of those that it names, by position among the job's issuers.</param>
/// <param name="IndexMoves">The same by position among the job's indices.</param>
internal sealed record Scenario(
    string Id,
    MarketMove Move,
    IReadOnlyDictionary<int, MarketMove> IssuerMoves,
    IReadOnlyDictionary<int, MarketMove> IndexMoves)
{
    public MarketMove MoveOfIssuer(int position) => IssuerMoves.GetValueOrDefault(position, Move);

    public MarketMove MoveOfIndex(int position) => IndexMoves.GetValueOrDefault(position, Move);
}
