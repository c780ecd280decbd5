namespace CreditCluster.Pricing.Market;

/// <summary>What one issuer's contracts are valued against today.</summary>
/// <param name="Recovery">The share of par that is recovered at default.</param>
public sealed record CreditMarket(DiscountCurve Discount, SurvivalCurve Survival, double Recovery)
{
    internal double Loss => 1 - Recovery;
}
