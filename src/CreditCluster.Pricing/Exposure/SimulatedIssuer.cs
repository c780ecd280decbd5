namespace CreditCluster.Pricing.Exposure;

/// <summary>An issuer or a party in one variant, as a netting set's paths hold it.</summary>
/// <param name="Member">Its position among the members of the paths.</param>
/// <param name="Factor">Which of that member's factors it follows.</param>
/// <param name="Survival">Its curve's probability at each observation. A path's is that times its weight.</param>
internal sealed record SimulatedIssuer(int Member, int Factor, double[] Survival, double LossGivenDefault);

/// <summary>A position in one variant, with its value on each date; null where nothing is left to pay.</summary>
/// <param name="Owed">The value at the close-out, with the premium of the margin period that is unpaid.</param>
/// <param name="Called">The value at the last margin call that was met. It is empty without collateral.</param>
internal sealed record ValuedPosition(
    IssuerPosition Position, SimulatedIssuer Issuer, FutureValue?[] Owed, FutureValue?[] Called);

/// <summary>A netting set today, or in one variant.</summary>
/// <param name="Positions">Today all of them, in the order of the members. In a variant, those that it moves.</param>
/// <param name="DiscountFactors">On each date.</param>
internal sealed record SetVariant(
    ValuedPosition[] Positions, SimulatedIssuer Counterparty, SimulatedIssuer? Own, double[] DiscountFactors);
