namespace CreditCluster.Pricing.Curves;

/// <summary>Today's market data for the contracts on one issuer.</summary>
public record CreditMarket(DiscountCurve Discount, SurvivalCurve Survival, Recovery Recovery)
{
    /// <summary>The expected share of notional that is lost at default: 1 − R, for the mean recovery rate R.</summary>
    internal double LossGivenDefault => 1 - Recovery.Mean;
}
