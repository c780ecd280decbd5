using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Risk;

/// <summary>A basket after one bump has been applied to each of its issuers, or in a scenario.</summary>
public sealed record BumpedBasket(Bump Bump, Basket Basket)
{
    /// <summary>
    /// By issuer's number, whether it is among the prior defaults, and is in the basket only so that the others keep
    /// their random numbers. Null if none is.
    /// </summary>
    internal bool[]? DefaultsNow { get; init; }
}
