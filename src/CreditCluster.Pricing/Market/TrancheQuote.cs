using CreditCluster.Pricing.Claims;

namespace CreditCluster.Pricing.Market;

/// <summary>A tranche of an index that is worth zero when the protection buyer pays a coupon and an upfront.</summary>
/// <param name="Upfront">The clean upfront, as a share of what is outstanding; 0 if the coupon is a par spread.</param>
public sealed record TrancheQuote(
    CdsSchedule Schedule, double Attachment, double Detachment, double Coupon, double Upfront = 0);
