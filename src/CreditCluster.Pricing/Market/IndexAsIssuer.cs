using CreditCluster.Pricing.Curves;

namespace CreditCluster.Pricing.Market;

/// <summary>An index seen as one issuer: one survival curve, at the index's recovery.</summary>
internal sealed record IndexAsIssuer(IndexMarket Index, SurvivalCurve Survival)
    : CreditMarket(Index.Discount, Survival, Index.Inputs.Recovery);
