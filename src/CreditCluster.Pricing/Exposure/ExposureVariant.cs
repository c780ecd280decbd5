using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Risk;

namespace CreditCluster.Pricing.Exposure;

/// <summary>A bump or a scenario under which a netting set's CVA is found again, on the same random numbers.</summary>
/// <param name="Bump">Names the change in the CVA.</param>
/// <param name="Moved">The issuers and parties that differ from today's, by number.</param>
public sealed record ExposureVariant(Bump Bump, IReadOnlyDictionary<int, IssuerVariant> Moved);

/// <summary>An issuer or a party, today or in a variant.</summary>
/// <param name="Defaults">True if it defaults now.</param>
public sealed record IssuerVariant(ModelledIssuer Issuer, bool Defaults = false);
