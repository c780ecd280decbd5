using CreditCluster.Pricing.Claims;

namespace CreditCluster.Pricing.Market;

/// <summary>The implied volatility of an option on an index.</summary>
/// <param name="Underlying">The swap, which starts at expiry.</param>
public sealed record IndexOptionQuote(CdsSchedule Underlying, IndexStrike Strike, double ImpliedVol);
