using CreditCluster.Jobs.Checking;

namespace CreditCluster.Jobs.Comparison;

/// <summary>What can happen to an item as a whole.</summary>
public enum ItemChangeKind
{
    /// <summary>It has an error in place of values, and had none before.</summary>
    Fails,

    /// <summary>Only the old result has it, with values or with an error.</summary>
    Went,

    /// <summary>It has values, and the old result does not know it.</summary>
    Came,

    /// <summary>It has values, and had an error in their place.</summary>
    Recovered,

    /// <summary>It was valued by another method. Its values decide whether that is within tolerance.</summary>
    Method,
}

/// <summary>A change to a trade, an issuer or another item as a whole.</summary>
public sealed record ItemChange(ResultSection Section, ItemId Item, ItemChangeKind Kind)
{
    /// <summary>The item's present value, if just one of the results has one.</summary>
    public double? Pv { get; internal init; }

    /// <summary>The error that the item has, or had.</summary>
    public Notice? Error { get; internal init; }

    /// <summary>Null unless the method changed.</summary>
    public (string Old, string New)? Methods { get; internal init; }

    public bool IsWithinTolerance => Kind == ItemChangeKind.Method;
}
