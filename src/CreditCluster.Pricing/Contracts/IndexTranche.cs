using CreditCluster.Pricing.Claims;

namespace CreditCluster.Pricing.Contracts;

/// <summary>A swap on the losses of an index between two shares of its pool at launch.</summary>
/// <param name="Coupon">The premium per year; null for today's par spread.</param>
/// <param name="Notional">The tranche's notional at launch; negative for sold protection.</param>
public sealed record IndexTranche(
    CdsSchedule Schedule, double Attachment, double Detachment, double? Coupon = null, double Notional = 1)
    : IndexContract(Schedule, Notional);
