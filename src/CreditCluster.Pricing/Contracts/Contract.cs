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

    /// <summary>Whether its holder chooses when to exercise, so that a simulation needs an <see cref="Simulation.ExerciseRule"/>.</summary>
    public virtual bool HasEarlyExercise => false;

    internal virtual Payout Payout => Payout.Linear;

    internal abstract Claim[] Claims(CreditMarket market);

    /// <param name="claims">The present values of <see cref="Claims"/>, in its order.</param>
    internal abstract Valuation Report(CreditMarket market, ReadOnlySpan<Estimate> claims);

    /// <param name="exactly">Values any claim, so a contract may ask for more than <see cref="Claims"/> where that helps.</param>
    internal virtual Valuation Value(CreditMarket market, Converter<Claim, Estimate> exactly) =>
        Report(market, Array.ConvertAll(Claims(market), exactly));

    /// <summary>The same contract with any terms that follow from today's market written out, so that they stay when it moves.</summary>
    internal virtual Contract StruckAt(CreditMarket market) => this;

    /// <summary>What the holder has if the issuer defaults now.</summary>
    /// <param name="pv">What it is worth otherwise.</param>
    internal virtual double ValueOnDefault(CreditMarket market, double pv) => 0;
}

/// <summary>What a contract's value depends on. It decides which methods can serve.</summary>
internal enum Payout
{
    /// <summary>The law of the default time alone.</summary>
    Probability,

    /// <summary>That, and discounting.</summary>
    Linear,

    /// <summary>The model's state on one date.</summary>
    European,

    /// <summary>Its states on several dates.</summary>
    PathDependent,
}

/// <summary>What is reported for a contract. The first measure is its main one.</summary>
public sealed record Valuation(IReadOnlyList<Measure> Measures, IReadOnlyList<Warning> Warnings)
{
    /// <summary>Null for a contract that has none, such as a probability.</summary>
    public double? Pv => Measures[0] is { Name: Measure.Pv, Estimate.Value: var pv } ? pv : null;

    internal static Valuation Of(params Measure[] measures) => new(measures, []);
}

/// <param name="GridError">An estimate of what a finite grid has cost; null where there was none.</param>
public readonly record struct Measure(string Name, Estimate Estimate, double? GridError = null)
{
    public const string Pv = "pv";

    internal const string ImpliedVol = "impliedVol";
}
