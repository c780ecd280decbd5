using CreditCluster.Jobs.Results;
using CreditCluster.Jobs.Work;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Models;
using CreditCluster.Pricing.Risk;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Jobs;

/// <summary>A job that has passed every check that needs no valuation.</summary>
public sealed class Job
{
    internal Job(
        Blob blob, string? name, Issuer[] issuers, Trade[] trades, SimulationSettings simulation, RiskMeasure[] risk, List<string> notes)
    {
        Blob = blob;
        Name = name;
        Notes = notes;
        Risk = risk;
        Issuers = issuers;
        Trades = trades;
        Simulation = simulation;
        TradesByIssuer = trades.ToLookup(trade => trade.Issuer);
    }

    /// <summary>The job as compact JSON, with the files that it names written out, which is how it travels and is stored.</summary>
    public Blob Blob { get; }

    public string? Name { get; }

    /// <summary>What was left out of the files that it names, or assumed about them. The user should see these.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The paths of the files that it names.</summary>
    public IReadOnlyList<string> Files { get; internal init; } = [];

    internal RiskMeasure[] Risk { get; }

    internal Issuer[] Issuers { get; }

    internal Trade[] Trades { get; }

    internal ILookup<int, Trade> TradesByIssuer { get; }

    internal SimulationSettings Simulation { get; }

    /// <summary>What running it would do, in a few lines for a person.</summary>
    public IEnumerable<string> Describe()
    {
        var simulated = Trades.Count(trade => trade.Method == PricingMethod.MonteCarlo);
        var (paths, seed, steps, scheme) = Simulation;
        yield return $"{Count(Issuers.Length, "issuer")}, {Issuers.Count(issuer => issuer.IsQuoted):N0} bootstrapped from quotes";
        if (simulated < Trades.Length)
            yield return $"{Count(Trades.Length - simulated, "trade")} in closed form";

        if (simulated > 0)
        {
            yield return $"{Count(simulated, "trade")} by Monte Carlo: " +
                $"{paths:N0} paths, {Count(steps, "step")} a year, scheme {Names.Of(scheme)}, seed {seed}";
        }

        if (Risk.Length > 0)
            yield return $"risk: {string.Join(", ", Risk.Select(Names.Of))}";
    }

    private static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}

/// <param name="IsQuoted">Its curve is to come from quotes, though they may all be missing.</param>
internal sealed record Issuer(string Id, CurveInputs Inputs, bool IsQuoted, CreditModel Model, Parameter[] Parameters);

/// <param name="Issuer">Its place in the job's issuers.</param>
internal sealed record Trade(string Id, int Issuer, Contract Contract, PricingMethod Method);

internal enum PricingMethod
{
    Analytic,
    MonteCarlo,
}
