namespace CreditCluster.Pricing.Claims;

/// <summary>
/// A European option on a pool of equal names, which defaults do not knock out. At expiry the receiver may exchange
/// <see cref="Strike"/> for a leg on the share of the names that has survived, and the payer may do the reverse.
/// </summary>
/// <param name="Survivor">What one name is worth to the receiver if it survives to expiry.</param>
/// <param name="SurvivorValue">The present value of <paramref name="Survivor"/>.</param>
/// <param name="PayersForward">The present value of the payer less that of the receiver.</param>
/// <param name="Names">
/// The number of names, which default independently given the intensity's path. Null for a pool so large that the share
/// that survives is the path's survival probability.
/// </param>
internal sealed record PoolOption(
    double Expiry, Leg Survivor, double SurvivorValue, double PayersForward, OptionRight Right, int? Names) : Claim
{
    /// <summary>The present value of the fixed amount that the payer receives on exercise.</summary>
    public double Strike => SurvivorValue + PayersForward;
}
