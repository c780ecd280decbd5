using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Jobs.Reading;

/// <summary>
/// One scenario as it is written. The keys of one copy replace those of all copies, which replace the market's.
/// </summary>
internal sealed class ScenarioKeys(MoveKeys market)
{
    public MoveKeys Market => market;

    /// <summary>The keys of single issuers and single copies, by position among the job's issuers.</summary>
    public Dictionary<int, MoveKeys> OfIssuers { get; } = [];

    /// <summary>The keys of all an issuer's copies, by the position of the first.</summary>
    public Dictionary<int, MoveKeys> OfAllCopies { get; } = [];

    /// <summary>The keys of indices, by position among the job's.</summary>
    public Dictionary<int, MoveKeys> OfIndices { get; } = [];

    public Scenario ToScenario(string id, Issuer[] issuers)
    {
        var move = market.Over(MarketMove.None);
        var ofAllCopies = OfAllCopies.ToDictionary(each => each.Key, each => each.Value.Over(move));
        MarketMove Inherited(int issuer) => ofAllCopies.GetValueOrDefault(issuer - issuers[issuer].CopyIndex, move);

        var ofOne = OfIssuers.ToDictionary(each => each.Key, each => each.Value.Over(Inherited(each.Key)));
        var ofIndices = OfIndices.ToDictionary(each => each.Key, each => each.Value.Over(move));
        return new Scenario(id, move, new NamedMoves(issuers, ofOne, ofAllCopies), ofIndices);
    }
}
