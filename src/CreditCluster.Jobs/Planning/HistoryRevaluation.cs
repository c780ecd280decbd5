using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Jobs.Planning;

/// <summary>Revalues trades on one issuer, basket or index on consecutive days, and sums their profits.</summary>
/// <param name="market">The market whose scenarios are those days.</param>
/// <param name="fxRate">The factor that converts the trades' amounts to the reporting currency.</param>
internal sealed class HistoryRevaluation(FittedMarket market, int firstDay, double fxRate, DailyProfits sums)
{
    /// <summary>The contributor of every trade on a basket, whose profit is not a sum over its issuers.</summary>
    private const string Baskets = "(baskets)";

    private readonly Job job = market.Job;
    private readonly string[] ids = market.Scenarios!.Ids;

    /// <summary>The profits of the trade that is being added. They are NaN on a day that failed.</summary>
    private readonly double[] profits = new double[market.Scenarios!.Ids.Length];

    private readonly SortedSet<int> failedDays = [];
    private FailedDays? failures;

    private Dictionary<string, int> Positions => field ??= ids.Index().ToDictionary(id => id.Item, id => id.Index);

    /// <summary>Revalues standard swaps on the fast path, and any other trade by its own method.</summary>
    /// <param name="valued">The last round of valuation, whose exercise rules and numbers of paths are used.</param>
    public void Add(Trade[] trades, ValuationStage valued, CancellationToken cancellation)
    {
        List<Trade> others = [];
        foreach (var trade in trades)
        {
            cancellation.ThrowIfCancellationRequested();
            if (SingleNameValuation.FastPathOf(market, trade) is { } scenarios)
                AddSwap(trade, scenarios);
            else
                others.Add(trade);
        }

        if (others.Count > 0)
            AddByMethod([.. others], valued, cancellation);

        if (failures is null)
            return;

        failures.Days.AddRange(failedDays);
        sums.Failures.Add(failures);
    }

    private void AddSwap(Trade trade, IssuerScenarios scenarios)
    {
        scenarios.FillProfits((Cds)trade.Terms, profits);
        AddProfits(trade, position => scenarios.FailureOf(position).Cause);
    }

    /// <summary>Runs all the units that the stages of regression and valuation would have for the trades.</summary>
    private void AddByMethod(Trade[] others, ValuationStage valued, CancellationToken cancellation)
    {
        var rules = RuleRegression.For(market, others).ToDictionary(
            each => each.Key,
            each => each.Scenario is null ? valued.Regressions.Rules[each.Key] : each.Run(cancellation));
        var trades = new TradesByMethod(market, others, valued.Regressions with { Rules = rules });
        foreach (var (trade, value) in trades.Unsimulated.SelectMany(each => each.ValueAll(cancellation)))
            AddValue(trade, value);

        List<PartialError> errors = [];
        foreach (var simulated in trades.Simulated)
        {
            var statistics = trades.SimulateWhole(simulated, valued.BlockCountOf(simulated), cancellation);
            Dictionary<string, ValuedTrade> values = [];
            foreach (var (trade, value) in simulated.Report(statistics))
            {
                values[trade.Id] = value;
                AddValue(trade, value);
            }

            errors.AddRange(simulated.TotalErrors(statistics, values).Where(error => error.Amount != AmountKey.Pv));
        }

        foreach (var error in PartialError.Independent(errors))
            sums.OfTotal(error.Total).AddStdError(firstDay + Positions[error.Amount.Bucket!], error.StdError);
    }

    /// <summary>Adds a trade's profits, unless it has no value today, and so is in no total.</summary>
    private void AddValue(Trade trade, ValuedTrade value)
    {
        if (value.Error is not null || value.Measures is not [{ Name: Measure.Pv }, ..])
            return;

        Array.Fill(profits, double.NaN);
        foreach (var measure in value.Measures.Where(measure => measure.AsAmount()?.Risk == RiskMeasure.Pnl))
            profits[Positions[measure.Bucket]] = measure.Value;

        AddProfits(trade, position => value.FailedScenarios.First(failure => failure.Scenario == ids[position]).Cause);
    }

    /// <param name="causeOf">Says why the profit at a position is not a number.</param>
    private void AddProfits(Trade trade, Func<int, string> causeOf)
    {
        var contributor = trade.GroupKey.IsBasket ? Baskets : trade.Index?.Id ?? job.Issuers[trade.Issuers[0]].Id;
        for (var position = 0; position < profits.Length; position++)
        {
            profits[position] *= fxRate;
            if (double.IsFinite(profits[position]))
                continue;

            var day = firstDay + position;
            if (failures is null || day < failedDays.Min)
                failures = new FailedDays { Contributor = contributor, Trade = trade.Id, Cause = causeOf(position) };

            failedDays.Add(day);
        }

        sums.OfContributor(contributor).Add(firstDay, profits);
        foreach (var total in TotalKey.Of(job.Totals!, trade.Groups))
            sums.OfTotal(total).Add(firstDay, profits);
    }
}
