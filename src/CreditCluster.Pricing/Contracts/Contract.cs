using CreditCluster.Numerics;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Contracts;

/// <summary>
/// A trade's terms. A contract names the claims that it needs valued and turns their values into measures. It is the same code
/// whether those values are exact or simulated.
/// </summary>
public abstract record Contract
{
    /// <summary>The times that paths must visit, rising. They stop at the last.</summary>
    public abstract IEnumerable<double> Dates { get; }

    public abstract double Maturity { get; }

    /// <summary>Whether the value depends on how spreads move, and not only on today's survival curve.</summary>
    public virtual bool HasOptionality => false;

    internal abstract Claim[] Claims(CreditMarket market);

    /// <param name="claims">The present values of <see cref="Claims"/>, in its order.</param>
    internal abstract Valuation Report(CreditMarket market, ReadOnlySpan<Estimate> claims);
}

/// <summary>What is reported for a contract. The first measure is its main one.</summary>
public sealed record Valuation(IReadOnlyList<Measure> Measures, IReadOnlyList<Warning> Warnings)
{
    internal static Valuation Of(params Measure[] measures) => new(measures, []);
}

public readonly record struct Measure(string Name, Estimate Estimate);
