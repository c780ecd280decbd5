using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Simulation;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>The trades of one simulation group: they share the paths of one issuer, basket or index.</summary>
internal sealed class SimulatedTrades
{
    private readonly Trade[] trades;
    private readonly RetryingLazy<SimulatedTotals>? totals;
    private readonly Func<Valuation, Valuation> complete;

    /// <summary>Builds the simulation group of trades that are all on one issuer, one basket or one index.</summary>
    public SimulatedTrades(FittedMarket market, Trade[] trades, RegressionOutput regressions)
    {
        this.trades = trades;
        var job = market.Job;
        (Group, complete) = trades[0].GroupKey switch
        {
            (_, _, not null) => IndexSimulation.Of(market, trades),
            (_, IsBasket: true, _) => BasketSimulation.Of(market, trades, regressions),
            _ => IssuerSimulation.Of(market, trades, regressions),
        };

        if (job.Totals is { } request)
            totals = new(() => new SimulatedTotals(job, request, trades, Group));

        // The total over all trades holds every one that has a present value.
        var hasSums = totals is not null && trades.Count(trade => trade.Terms.HasPv) > 1;
        Subgroups = new GroupDivider().Divide(Group, hasSums ? () => totals!.Value.Sets : null);
    }

    public SimulationGroup Group { get; }

    /// <summary>The <see cref="Trade.GroupKey"/> of the trades.</summary>
    public (int[] Issuers, bool IsBasket, int? Index) Key => trades[0].GroupKey;

    /// <summary>The parts of the group's work, each of which is a series. Most groups have one.</summary>
    public Subgroup[] Subgroups { get; }

    /// <summary>The group's encoded sample statistics, from those of each of its subgroups.</summary>
    public static byte[] Join(ByteString[] subgroups) => subgroups is [var whole]
        ? whole.ToByteArray()
        : SampleStatistics.Join([.. subgroups.Select(Decode)]).ToBytes();

    /// <summary>Combines the encoded sample statistics of two consecutive ranges of blocks.</summary>
    public static byte[] Merge(byte[] left, byte[] right)
    {
        var statistics = SampleStatistics.FromBytes(left);
        statistics.Append(SampleStatistics.FromBytes(right));
        return statistics.ToBytes();
    }

    /// <summary>The trades' valuations so far, from which the length of the next round is decided.</summary>
    /// <param name="merged">The encoded sample statistics of all blocks so far.</param>
    public IEnumerable<Valuation> Values(byte[] merged)
    {
        var statistics = SampleStatistics.FromBytes(merged);
        for (var trade = 0; trade < trades.Length; trade++)
            yield return Group.Report(trade, statistics);
    }

    /// <summary>The first trade's first measure against the number of paths.</summary>
    public Table Convergence(byte[] merged) => Group.ConvergenceTable(trades[0].Id, SampleStatistics.FromBytes(merged));

    /// <summary>Each trade with its final valuation and warnings, or with its error.</summary>
    public IEnumerable<(Trade, ValuedTrade)> Report(byte[] merged)
    {
        var statistics = SampleStatistics.FromBytes(merged);
        ValuedTrade Value(int index)
        {
            var valuation = complete(Group.Report(index, statistics));
            return Messages.Of(SimulationRounds.WarnIfTargetMissed(Group.Settings, valuation));
        }

        return trades.Select((trade, index) => (trade, Messages.ValueOrError(() => Value(index))));
    }

    /// <inheritdoc cref="SimulatedTotals.Errors"/>
    public IEnumerable<PartialError> TotalErrors(byte[] merged, Dictionary<string, ValuedTrade> valued) =>
        totals?.Value.Errors(SampleStatistics.FromBytes(merged), valued) ?? [];

    private static SampleStatistics Decode(ByteString bytes) => SampleStatistics.FromBytes(bytes.ToByteArray());
}
