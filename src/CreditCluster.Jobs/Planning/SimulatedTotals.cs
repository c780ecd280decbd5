using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Jobs.Planning;

/// <summary>The part of a job's totals that the trades of one simulation group make up.</summary>
internal sealed class SimulatedTotals
{
    private readonly Trade[] trades;
    private readonly double fxRate;

    /// <summary>The totals that each of <see cref="Sets"/> belongs to. Totals of the same trades share a set.</summary>
    private readonly TotalKey[][] totalsOfSets;

    /// <summary>Finds the sets of the group's trades that the totals add up.</summary>
    public SimulatedTotals(Job job, TotalsRequest request, Trade[] trades, SimulationGroup group)
    {
        this.trades = trades;
        fxRate = request.FxRateOf(trades[0].CurrencyAmong(job.Issuers));
        var totals =
            from trade in trades.Index()
            where trade.Item.Terms.HasPv
            from total in TotalKey.Of(request, trade.Item.Groups)
            group trade.Index by total;
        var sets = totals.GroupBy(members => string.Join(',', members)).ToList();
        totalsOfSets = [.. sets.Select(set => set.Select(members => members.Key).ToArray())];

        // Trades are added in the order of their ids, so that their order in the job changes no bit of an error.
        var order = Enumerable.Range(0, trades.Length).OrderBy(trade => trades[trade].Id, StringComparer.Ordinal);
        Sets = new TradeSets(group, [.. sets.Select(set => set.First().ToArray())], [.. order]);
    }

    public TradeSets Sets { get; }

    /// <summary>The standard errors of the group's part of each total.</summary>
    /// <param name="valued">The final valuations, by trade id.</param>
    public IEnumerable<PartialError> Errors(SampleStatistics statistics, Dictionary<string, ValuedTrade> valued)
    {
        var errorsOfSets = Sets.StdErrors(statistics, trade => StdErrorsOf(valued[trades[trade].Id]));
        return
            from set in totalsOfSets.Zip(errorsOfSets, (totals, errors) => (totals, errors))
            from total in set.totals
            from error in set.errors
            select new PartialError(total, error.Key, Sets.Group.Name, fxRate * error.Value);
    }

    private static Dictionary<AmountKey, double> StdErrorsOf(ValuedTrade trade)
    {
        Dictionary<AmountKey, double> errors = [];
        foreach (var measure in trade.Measures)
        {
            if (measure.HasStdError && measure.AsAmount() is { } key)
                errors.Add(key, measure.StdError);
        }

        return errors;
    }
}
