using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Curves;

namespace CreditCluster.Pricing.Contracts;

/// <summary>The change in a trade's present value under one move of the market.</summary>
/// <param name="Bucket">The name of the bumped quote, the issuer or the scenario; null for a plain measure.</param>
public readonly record struct Sensitivity(RiskMeasure Measure, string? Bucket, Estimate Change)
{
    /// <summary>The change in a contract's value, from <paramref name="pv"/>, if the issuer defaults now.</summary>
    /// <param name="isPlain">Whether to report it as a plain measure.</param>
    /// <param name="issuerId">The id under which to report it by issuer; null if that is not wanted.</param>
    internal static IEnumerable<Sensitivity> JumpsToDefault(
        Contract contract, CreditMarket market, Estimate pv, bool isPlain, string? issuerId)
    {
        Estimate Change() => contract.ValueOnDefault(market, pv) - pv;

        if (isPlain)
            yield return new Sensitivity(RiskMeasure.JumpToDefault, null, Change());
        if (issuerId is not null)
            yield return new Sensitivity(RiskMeasure.IssuerJumpToDefault, issuerId, Change());
    }
}
