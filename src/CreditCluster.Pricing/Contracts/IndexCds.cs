using CreditCluster.Pricing.Claims;

namespace CreditCluster.Pricing.Contracts;

/// <summary>A swap on an index that starts today, at the index's coupon.</summary>
public sealed record IndexCds(CdsSchedule Schedule, double Notional = 1) : IndexContract(Schedule, Notional);
