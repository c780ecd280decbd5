using System.Runtime.InteropServices;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Results;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Work;
using static System.FormattableString;

namespace CreditCluster.Jobs.Planning;

/// <summary>Adds a job's valued trades to the totals that the job asks for.</summary>
internal sealed class TotalsAssembly
{
    private readonly Job job;
    private readonly TotalsRequest request;
    private readonly Dictionary<TotalKey, TotalSums> totals = [];

    /// <summary>For each of the job's risk measures, the number of summed trades that lack it.</summary>
    private readonly int[] lackingRisk;

    /// <summary>The amounts of the trade that is being added.</summary>
    private readonly List<(AmountKey Key, double Value, double? GridError)> amounts = [];

    /// <summary>The totals to which that trade is added.</summary>
    private readonly TotalSums[] targets;

    public TotalsAssembly(Job job, TotalsRequest request)
    {
        this.job = job;
        this.request = request;
        lackingRisk = new int[job.Risk.Length];
        targets = new TotalSums[Math.Max(request.By.Length, 1)];
    }

    /// <summary>Adds one of the job's trades to its totals, or counts it as missing from them.</summary>
    /// <param name="position">The trade's position among the written ones.</param>
    public void Add(Trade trade, WrittenTrades written, int position)
    {
        if (!trade.Terms.HasPv)
            return;

        written.FillAmounts(position, amounts);
        if (amounts is [{ Key.Risk: null }, ..])
            AddAmounts(trade);
        else
            AddMissing(trade.Groups);
    }

    /// <summary>Completes the totals, once every trade has been added.</summary>
    /// <param name="errors">The standard errors of every simulation group's parts of the totals.</param>
    public void Finish(IEnumerable<PartialError> errors)
    {
        foreach (var skipped in job.SkippedTrades)
            AddMissing(skipped.Groups);

        // The groups of any one label hold each trade once.
        var all = SumsOf(TotalKey.All);
        foreach (var (_, ofGroup) in totals.Where(total => total.Key.Label == 0))
            all.Merge(ofGroup);

        foreach (var error in PartialError.Independent(errors))
            totals[error.Total].AddStdError(error.Amount, error.StdError);
    }

    /// <summary>The total over all trades, and then each label's groups in ordinal order.</summary>
    /// <param name="history">Null if the job has no history.</param>
    public List<TotalResult> Results(HistoryAssembly? history)
    {
        var profitKeys = Array.ConvertAll(job.Scenarios, scenario => new AmountKey(RiskMeasure.Pnl, scenario.Id));
        var order = new AmountOrder(job);
        TotalResult ResultOf(TotalKey key, TotalSums sums)
        {
            var label = key == TotalKey.All ? null : request.By[key.Label];
            MeasureResult[] measures = [.. sums.ToMeasures(order), .. profitKeys.Select(sums.ProfitOf)];
            var total = new TotalResult(label, key.Group, measures, sums.Trades, sums.Missing);
            return history?.Complete(key, total, liveTrades: sums.Trades - sums.Expired) ?? total;
        }

        var ordered = totals.OrderBy(total => total.Key.Label).ThenBy(total => total.Key.Group, StringComparer.Ordinal);
        return [.. ordered.Select(total => ResultOf(total.Key, total.Value))];
    }

    /// <summary>A warning for each risk measure whose totals lack trades that are in the present values.</summary>
    public IEnumerable<Notice> Warnings()
    {
        var summed = totals[TotalKey.All].Trades;
        return
            from lacking in job.Risk.Zip(lackingRisk, (risk, count) => (Name: Names.Of(risk), Count: count))
            where lacking.Count > 0
            let share = Invariant($"{lacking.Count:N0} of the {summed:N0} summed trades")
            select new Notice(NoRisk.Code, $"the totals' {lacking.Name} leaves out {share}, for which there is none");
    }

    private void AddAmounts(Trade trade)
    {
        foreach (var total in TargetsOf(trade.Groups))
        {
            total.Trades++;
            total.Expired += trade.Terms is ExpiredTrade ? 1 : 0;
        }

        var fxRate = request.FxRateOf(trade.CurrencyAmong(job.Issuers));
        Span<bool> hasRisk = stackalloc bool[job.Risk.Length];
        foreach (var (key, value, gridError) in amounts)
        {
            foreach (var total in targets)
                total.Add(key, fxRate * value, fxRate * gridError);

            if (key.Risk is { } risk and not RiskMeasure.Pnl)
                hasRisk[Array.IndexOf(job.Risk, risk)] = true;
        }

        for (var i = 0; i < hasRisk.Length; i++)
        {
            if (!hasRisk[i] && !IsFreeOf(job.Risk[i], trade))
                lackingRisk[i]++;
        }
    }

    /// <summary>Whether a trade is known to have none of a risk, so that a total without it lacks nothing.</summary>
    private static bool IsFreeOf(RiskMeasure risk, Trade trade) =>
        trade.Terms is ExpiredTrade
        || (trade.Terms is ContractAfterDefault && risk == RiskMeasure.BucketedCs01)
        || (trade.Terms is not (IndexTranche or BasketContract) && risk == RiskMeasure.Correlation01);

    private void AddMissing(string[] groups)
    {
        foreach (var total in TargetsOf(groups))
            total.Missing++;
    }

    /// <summary>The totals to which a trade is added. Given a label, that over all trades is merged instead.</summary>
    private TotalSums[] TargetsOf(string[] groups)
    {
        for (var label = 0; label < targets.Length; label++)
            targets[label] = SumsOf(request.By.Length == 0 ? TotalKey.All : new TotalKey(label, groups[label]));

        return targets;
    }

    private TotalSums SumsOf(TotalKey key) => CollectionsMarshal.GetValueRefOrAddDefault(totals, key, out _) ??= new();
}
