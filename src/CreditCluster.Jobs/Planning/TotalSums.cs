using System.Runtime.InteropServices;
using CreditCluster.Jobs.Results;
using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The running sums of one total, in the reporting currency. They are exact, so trades may be added, and the sums of
/// separate trades merged, in any order.
/// </summary>
internal sealed class TotalSums
{
    private readonly Dictionary<AmountKey, AmountSum> amounts = new() { [AmountKey.Pv] = new AmountSum() };

    /// <summary>The number of trades that were summed.</summary>
    public int Trades { get; set; }

    /// <summary>The number of those that have expired, which no scenario moves.</summary>
    public int Expired { get; set; }

    /// <summary>The number of trades that belong in the sums but have no value.</summary>
    public int Missing { get; set; }

    /// <summary>Adds one trade's amount. Grid errors may all have one sign, so their sizes are added.</summary>
    public void Add(AmountKey key, double value, double? gridError)
    {
        var sum = SumOf(key);
        sum.Value.Add(value);
        sum.Trades++;
        if (gridError is { } error)
            (sum.GridError ??= new()).Add(Math.Abs(error));
    }

    /// <summary>Adds the sampling error of trades whose paths are independent of all the others' paths.</summary>
    public void AddStdError(AmountKey key, double stdError) =>
        (SumOf(key).Variance ??= new()).Add(stdError * stdError);

    /// <summary>Adds the sums of other trades, which share no paths with these.</summary>
    public void Merge(TotalSums other)
    {
        Trades += other.Trades;
        Expired += other.Expired;
        Missing += other.Missing;
        foreach (var (key, added) in other.amounts)
        {
            var sum = SumOf(key);
            sum.Value.Add(added.Value);
            sum.Trades += added.Trades;
            if (added.GridError is not null)
                (sum.GridError ??= new()).Add(added.GridError);
            if (added.Variance is not null)
                (sum.Variance ??= new()).Add(added.Variance);
        }
    }

    /// <summary>The sums of the present value and the sensitivities, each rounded once.</summary>
    public IEnumerable<MeasureResult> ToMeasures(IComparer<AmountKey> order) => amounts
        .Where(each => each.Key.Risk != RiskMeasure.Pnl)
        .OrderBy(each => each.Key, order)
        .Select(each => MeasureOf(each.Key, each.Value));

    /// <summary>The profit in one scenario, with the number of summed trades that failed in it.</summary>
    public MeasureResult ProfitOf(AmountKey key)
    {
        var sum = SumOf(key);
        return MeasureOf(key, sum) with { Missing = Trades - sum.Trades };
    }

    private static MeasureResult MeasureOf(AmountKey key, AmountSum sum)
    {
        var name = key.Risk is { } risk ? Names.Of(risk) : Measure.Pv;
        double? stdError = sum.Variance is null ? null : Math.Sqrt(sum.Variance.Value);
        return new MeasureResult(name, sum.Value.Value, stdError, key.Bucket) { GridError = sum.GridError?.Value };
    }

    private AmountSum SumOf(AmountKey key) => CollectionsMarshal.GetValueRefOrAddDefault(amounts, key, out _) ??= new();

    /// <summary>The sums of one amount. An error's sum is null until a trade has such an error.</summary>
    private sealed class AmountSum
    {
        public ExactSum Value { get; } = new();

        /// <summary>The number of trades that have the amount.</summary>
        public int Trades { get; set; }

        public ExactSum? GridError { get; set; }

        public ExactSum? Variance { get; set; }
    }
}
