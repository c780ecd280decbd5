namespace CreditCluster.Jobs.Comparison;

/// <summary>The kinds of item in a result, in the order in which a difference lists them.</summary>
public enum ResultSection
{
    ShortRate,
    Issuer,
    Index,
    Trade,
    NettingSet,
    Total,
}

/// <summary>Identifies an item within its section.</summary>
/// <param name="Id">The item's id; for a total, its group or <c>all</c>.</param>
/// <param name="Label">For the total of a group, the label that defines the group.</param>
public readonly record struct ItemId(string Id, string? Label = null)
{
    public override string ToString() => Label is null ? Id : $"{Label} {Id}";
}
