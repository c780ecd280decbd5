using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;

namespace CreditCluster.Jobs.Planning;

/// <summary>What a job's trades and netting sets require of one issuer and its copies.</summary>
/// <param name="Horizon">The last time on which any trade's value depends.</param>
/// <param name="SimulatedHorizon">The last time that a path reaches; null if the issuer is not simulated.</param>
/// <param name="HasPv">Whether any trade has a present value, and therefore sensitivities.</param>
/// <param name="IsInSimulatedBasket">Whether the issuer is a constituent of a simulated basket.</param>
internal readonly record struct IssuerUsage(
    double Horizon, double? SimulatedHorizon, bool HasPv, bool IsInSimulatedBasket)
{
    /// <summary>The usage of each issuer. The first of an issuer's copies has the usage of them all.</summary>
    public static IssuerUsage[] Of(Job job)
    {
        var usages = new IssuerUsage[job.Issuers.Length];
        void Add(IEnumerable<int> issuers, IssuerUsage usage)
        {
            foreach (var firstCopy in issuers.Select(issuer => issuer - job.Issuers[issuer].CopyIndex))
                usages[firstCopy] = usages[firstCopy].Combine(usage);
        }

        foreach (var (issuer, (horizon, hasPv)) in job.SlicedUsages.Index())
            Add([issuer], new IssuerUsage(horizon, SimulatedHorizon: null, hasPv, IsInSimulatedBasket: false));

        var byIssuerSet = job.UnslicedTrades.AggregateBy(
            trade => trade.Issuers, default(IssuerUsage), (total, trade) => total.Combine(Of(trade)));
        foreach (var (issuers, usage) in byIssuerSet)
            Add(issuers, usage);

        // The maturities of a set's swaps have been counted with the trades.
        foreach (var set in job.NettingSets)
        {
            var lastDate = set.Dates[^1].Time;
            Add(set.Members, new IssuerUsage(lastDate, lastDate, HasPv: false, IsInSimulatedBasket: false));
        }

        return usages;
    }

    private static IssuerUsage Of(Trade trade) => trade.Method == PricingMethod.MonteCarlo
        ? new(trade.Terms.Maturity, trade.Terms.Dates.Last(), trade.Terms.HasPv, trade.GroupKey.IsBasket)
        : new(trade.Terms.Maturity, SimulatedHorizon: null, trade.Terms.HasPv, IsInSimulatedBasket: false);

    private IssuerUsage Combine(IssuerUsage other) => new(
        Math.Max(Horizon, other.Horizon),
        SimulatedHorizon > other.SimulatedHorizon ? SimulatedHorizon : other.SimulatedHorizon ?? SimulatedHorizon,
        HasPv || other.HasPv,
        IsInSimulatedBasket || other.IsInSimulatedBasket);
}
