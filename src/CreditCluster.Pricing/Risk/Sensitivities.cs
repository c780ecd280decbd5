using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Models;

namespace CreditCluster.Pricing.Risk;

/// <summary>An issuer after a bump: its curve rebuilt from the quotes, and its model's parameters kept.</summary>
public sealed record Scenario(Bump Bump, ModelledIssuer Issuer);

/// <summary>Changes in a contract's present value, by valuing it again.</summary>
public static class Sensitivities
{
    /// <returns>Nothing for a contract that has no present value.</returns>
    /// <param name="revalue">The method that gave <paramref name="value"/>.</param>
    public static IEnumerable<(RiskMeasure Measure, string? Bucket, double Change)> Of(
        Contract contract,
        ModelledIssuer issuer,
        Valuation value,
        IEnumerable<Scenario> scenarios,
        bool jumpToDefault,
        Func<Contract, ModelledIssuer, Valuation> revalue)
    {
        if (value.Pv is not { } pv)
            yield break;

        var struck = contract.StruckAt(issuer.Market);
        foreach (var (bump, moved) in scenarios)
            yield return (bump.Measure, bump.Bucket?.Name, revalue(struck, moved).Pv!.Value - pv);

        if (jumpToDefault)
            yield return (RiskMeasure.JumpToDefault, null, contract.ValueOnDefault(issuer.Market, pv) - pv);
    }
}
