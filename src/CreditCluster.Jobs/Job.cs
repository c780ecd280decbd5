using CreditCluster.Jobs.Results;
using CreditCluster.Jobs.Work;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Models;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Jobs;

/// <summary>A job that has passed every check that needs no valuation.</summary>
public sealed class Job
{
    internal Job(Blob blob, string? name, DiscountCurve discount, Issuer[] issuers, Trade[] trades, SimulationSettings simulation)
    {
        Blob = blob;
        Name = name;
        Discount = discount;
        Issuers = issuers;
        Trades = trades;
        Simulation = simulation;
        TradesByIssuer = trades.ToLookup(trade => trade.Issuer);
    }

    /// <summary>The job as compact JSON, which is how it travels and is stored.</summary>
    public Blob Blob { get; }

    public string? Name { get; }

    internal DiscountCurve Discount { get; }

    internal Issuer[] Issuers { get; }

    internal Trade[] Trades { get; }

    internal ILookup<int, Trade> TradesByIssuer { get; }

    internal SimulationSettings Simulation { get; }

    /// <summary>What running it would do, in a few lines for a person.</summary>
    public IEnumerable<string> Describe()
    {
        var simulated = Trades.Count(trade => trade.Method == PricingMethod.MonteCarlo);
        var (paths, seed, steps, scheme) = Simulation;
        yield return $"{Count(Issuers.Length, "issuer")}, {Issuers.Count(issuer => issuer.Quotes.Length > 0):N0} bootstrapped from quotes";
        if (simulated < Trades.Length)
            yield return $"{Count(Trades.Length - simulated, "trade")} in closed form";

        if (simulated > 0)
        {
            yield return $"{Count(simulated, "trade")} by Monte Carlo: " +
                $"{paths:N0} paths, {Count(steps, "step")} a year, scheme {Names.Of(scheme)}, seed {seed}";
        }
    }

    private static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}

/// <param name="Quotes">Empty where the curve is given as <paramref name="Hazard"/>, or where there is none.</param>
internal sealed record Issuer(string Id, double Recovery, CdsQuote[] Quotes, Steps? Hazard, CreditModel Model, Parameter[] Parameters);

/// <param name="Issuer">Its place in the job's issuers.</param>
internal sealed record Trade(string Id, int Issuer, Contract Contract, PricingMethod Method);

internal enum PricingMethod
{
    Analytic,
    MonteCarlo,
}
