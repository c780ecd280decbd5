namespace CreditCluster.Pricing.Exposure;

/// <summary>The value of a position on one future date, if its issuer is alive then.</summary>
/// <param name="Rate">The β of its <see cref="StateSeries"/>.</param>
/// <param name="OnState">Its coefficients on the powers of that series.</param>
internal sealed record FutureValue(double Rate, LinearValue OnState)
{
    /// <summary>
    /// The same once the counterparty's default has revealed its trigger, as weights on the chances to survive to each
    /// node. Null where that trigger says nothing about the issuer.
    /// </summary>
    public (RevealedSurvival Survival, LinearValue OnNodes)? Revealed { get; init; }
}

/// <summary>A position's value as a linear function of some functions of the path, of which the first is 1.</summary>
/// <param name="Netted">The coefficient of each function.</param>
/// <param name="ByLeg">
/// The same for the protection leg and then the annuity of each live schedule, for a notional of 1. It is empty unless
/// the CVA is allocated to trades by this value.
/// </param>
internal sealed record LinearValue(double[] Netted, double[] ByLeg);
