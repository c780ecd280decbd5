using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// Some trades on one index in every scenario that moves it. A leaf takes a few scenarios, and builds the market of
/// each once for all the trades. It returns an entry for each trade, whose measures are the values in those scenarios.
/// </summary>
internal sealed class IndexScenarioRun
{
    /// <summary>The most that a leaf costs, in path steps, unless one trade in one scenario costs more.</summary>
    private const double MaxLeafCost = 1 << 27;

    /// <summary>The cost of one name's legs, in path steps.</summary>
    private const double LegsCost = 5e3;

    /// <summary>The number of times that the names' legs are valued to fit the index to one quote.</summary>
    private const double ValuationsPerQuote = 12;

    /// <summary>The cost of a lognormal option, beside its forward value.</summary>
    private const double LognormalCost = 5e4;

    /// <summary>The cost of a tranche, or of an option on an intensity, in a pool of up to the usual size.</summary>
    private const double PoolCost = 5e6;

    private const double UsualSize = 125;

    private readonly IndexRevaluation revaluation;
    private readonly Trade[] trades;

    /// <summary>The scenarios of each leaf.</summary>
    private readonly int[][] scenarios;

    private IndexScenarioRun(IndexRevaluation revaluation, Trade[] trades, int[] moving, double scenarioCost)
    {
        this.revaluation = revaluation;
        this.trades = trades;
        scenarios = [.. moving.Chunk(Math.Max((int)(MaxLeafCost / scenarioCost), 1))];
        Cost = moving.Length * scenarioCost;
    }

    /// <summary>The number of leaves, which is 0 if no scenario moves the index.</summary>
    public int Leaves => scenarios.Length;

    /// <summary>The cost of all the leaves, in path steps.</summary>
    public double Cost { get; }

    /// <summary>Divides an index's trades into as few runs as keep the leaves short; none without scenarios.</summary>
    public static IEnumerable<IndexScenarioRun> Of(FittedMarket market, CalibratedIndex index, Trade[] trades)
    {
        if (IndexRevaluation.Of(market, index) is not { } revaluation)
            yield break;

        int[] moving = [.. Enumerable.Range(0, revaluation.Ids.Length).Where(revaluation.Moves)];
        var legsCost = Math.Max(index.Terms.Constituents.Length, 1) * LegsCost;
        var marketCost = legsCost * (1 + ValuationsPerQuote * index.Terms.Inputs.Quotes.Length);
        var poolCost = PoolCost * Math.Max((index.Terms.Inputs.Size ?? 0) / UsualSize, 1);
        double CostOf(Instrument trade) =>
            legsCost + (trade is IndexTranche || index.TakesIntensity(trade) ? poolCost : LognormalCost);

        for (var first = 0; first < trades.Length;)
        {
            var end = first;
            var cost = 0.0;
            while (end < trades.Length && (end == first || cost + CostOf(trades[end].Terms) <= MaxLeafCost))
                cost += CostOf(trades[end++].Terms);

            yield return new IndexScenarioRun(revaluation, trades[first..end], moving, marketCost + cost);
            first = end;
        }
    }

    /// <summary>Computes a leaf's entries. A value is NaN in a scenario that fails.</summary>
    public ValuedTrade[] Run(int leaf, CancellationToken cancellation)
    {
        var entries = Array.ConvertAll(trades, _ => new ValuedTrade());
        var contracts = Array.ConvertAll(trades, trade => new Lazy<(IndexContract Contract, double Residual)>(
            () => revaluation.WithTermsFixed((IndexContract)trade.Terms, cancellation)));
        foreach (var scenario in scenarios[leaf])
        {
            var pricer = new Lazy<Func<IndexContract, double>>(() => revaluation.PricerIn(scenario, cancellation));
            foreach (var (entry, terms) in entries.Zip(contracts))
            {
                cancellation.ThrowIfCancellationRequested();
                AddValue(entry, scenario, () => pricer.Value(terms.Value.Contract) - terms.Value.Residual);
            }
        }

        return entries;
    }

    /// <summary>Takes the run's entries from the front of the output, and adds the profits to its trades.</summary>
    /// <param name="today">The valuation of each trade, by id.</param>
    public void AddProfits(Queue<ValuedTrade> output, Dictionary<string, ValuedTrade> today)
    {
        var entries = Array.ConvertAll(trades, _ => new ValuedTrade());
        for (var leaf = 0; leaf < Leaves; leaf++)
        {
            foreach (var entry in entries)
                entry.MergeFrom(output.Dequeue());
        }

        var moving = scenarios.SelectMany(ofLeaf => ofLeaf);
        var positions = moving.Index().ToDictionary(each => each.Item, each => each.Index);
        foreach (var (trade, entry) in trades.Zip(entries))
        {
            if (today[trade.Id] is { Error: null } valued)
                valued.MergeFrom(Messages.Of(Profits(entry, positions, pv: valued.Measures[0].Value)));
        }
    }

    private void AddValue(ValuedTrade entry, int scenario, Func<double> value)
    {
        var measure = new ValuedMeasure { Value = double.NaN };
        entry.Measures.Add(measure);
        try
        {
            measure.Value = value();
        }
        catch (PricingException error)
        {
            entry.FailedScenarios.Add(Messages.Of(new ScenarioFailure(revaluation.Ids[scenario], error.Message)));
        }
    }

    /// <param name="positions">The position of each moving scenario among the entry's measures.</param>
    private Valuation Profits(ValuedTrade entry, Dictionary<int, int> positions, double pv)
    {
        double ProfitIn(int scenario) =>
            positions.TryGetValue(scenario, out var position) ? entry.Measures[position].Value - pv : 0;

        var causes = entry.FailedScenarios.ToDictionary(failure => failure.Scenario, failure => failure.Cause);
        ScenarioFailure WithCause(ScenarioFailure failure) =>
            failure with { Cause = causes.GetValueOrDefault(failure.Scenario, failure.Cause) };

        var profits = ScenarioProfits.Add(new Valuation([], []), revaluation.Ids, ProfitIn);
        return profits with { FailedScenarios = [.. profits.FailedScenarios.Select(WithCause)] };
    }
}
