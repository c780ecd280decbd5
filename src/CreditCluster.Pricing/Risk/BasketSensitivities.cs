using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Risk;

/// <summary>Turns the exact values of a basket swap's claims after each move into the swap's sensitivities.</summary>
/// <param name="baseClaims">The values of the claims on <paramref name="basket"/>, before any move.</param>
public sealed class BasketSensitivities(BasketSwap swap, Basket basket, double[] baseClaims)
{
    /// <summary>The sensitivity to a bump of all issuers, given the claims' values on the bumped basket.</summary>
    public Sensitivity To(BumpedBasket bumped, double[] claims) => To(bumped.Bump, bumped.Basket.Prior, claims);

    /// <summary>The sensitivity to a move of one issuer, given the changes that it makes to the claims.</summary>
    public Sensitivity To(IssuerMove move, IEnumerable<double> claimChanges) =>
        To(move.Bump, move.PriorIn(basket), [.. baseClaims.Zip(claimChanges, (claim, change) => claim + change)]);

    /// <summary>The change in the swap's value, given the prior defaults and the claims' values after a move.</summary>
    internal double Change(PriorDefaults prior, double[] claims) => Pv(prior, claims) - Pv(basket.Prior, baseClaims);

    private static Estimate[] Exact(double[] values) => Array.ConvertAll(values, value => (Estimate)value);

    private Sensitivity To(Bump bump, PriorDefaults prior, double[] claims) =>
        bump.SensitivityOf(Change(prior, claims));

    private double Pv(PriorDefaults prior, double[] claims) => swap.Pv(prior, Exact(claims), Exact(baseClaims)).Value;
}
