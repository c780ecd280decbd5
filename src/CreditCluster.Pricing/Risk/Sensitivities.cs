using CreditCluster.Numerics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Models;

namespace CreditCluster.Pricing.Risk;

/// <summary>An issuer after a bump: its curve rebuilt from the quotes, and its model's parameters kept.</summary>
public sealed record Scenario(Bump Bump, ModelledIssuer Issuer)
{
    /// <summary>Whether the bump moves only the shift or the discounting, so that the unmoved issuer's paths serve.</summary>
    internal bool KeepsPaths => Bump.Measure != RiskMeasure.Vega && !Issuer.Dynamics.PathsFollowCurve;
}

/// <summary>A change in a trade's present value.</summary>
public readonly record struct Sensitivity(RiskMeasure Measure, string? Bucket, Estimate Change)
{
    internal static Sensitivity To(Bump bump, Estimate change) => new(bump.Measure, bump.Bucket?.Name, change);

    internal static Sensitivity ToDefault(Contract contract, CreditMarket market, Estimate pv) =>
        new(RiskMeasure.JumpToDefault, null, contract.ValueOnDefault(market, pv) - pv);
}

/// <summary>Risk without paths, by valuing a contract again.</summary>
public static class Sensitivities
{
    /// <param name="revalue">The method that gave <paramref name="value"/>.</param>
    public static Valuation Add(
        Contract contract, ModelledIssuer issuer, Valuation value, IReadOnlyList<Scenario> scenarios, bool jumpToDefault,
        Func<Contract, ModelledIssuer, Valuation> revalue)
    {
        if (value.Pv is not { } pv || (scenarios.Count == 0 && !jumpToDefault))
            return value;

        var struck = contract.StruckAt(issuer.Market);
        var risk = scenarios.Select(scenario => Sensitivity.To(scenario.Bump, revalue(struck, scenario.Issuer).Pv!.Value - pv));
        return value with { Risk = [.. jumpToDefault ? risk.Append(Sensitivity.ToDefault(contract, issuer.Market, pv)) : risk] };
    }
}
