namespace CreditCluster.Jobs.Definition;

/// <summary>What netting sets need to know of a trade's entry. The copies of a trade on "*" share one.</summary>
/// <param name="BaseId">The id that stands for all those copies; null for any other trade.</param>
/// <param name="Tags">Null if they are unknown, which only an invalid trade's can be.</param>
internal sealed record TradeLabels(string? BaseId, (string Name, string Text)[]? Tags)
{
    /// <summary>The type as the manual spells it; null for an invalid trade.</summary>
    public string? Type { get; init; }

    /// <summary>The entry's <c>issuer</c> as it is written; null if it has none, and for an invalid trade.</summary>
    public string? Issuer { get; init; }
}
