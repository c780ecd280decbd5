using CreditCluster.Jobs.Results;

namespace CreditCluster.Api;

/// <summary>The sums over a group of trades, or over all, in the reporting currency.</summary>
public sealed class TotalValue
{
    private readonly TotalResult total;

    internal TotalValue(TotalResult total)
    {
        this.total = total;
        Measures = MeasureValue.ByLabel(total.Measures);
        Trades = total.Trades;
        Missing = total.Missing;
    }

    /// <summary>The sums by name, such as <c>pv</c> or <c>bucketedCs01[5Y]</c>.</summary>
    public IReadOnlyDictionary<string, MeasureValue> Measures { get; }

    /// <summary>The number of trades that were summed.</summary>
    public int Trades { get; }

    /// <summary>The number of trades that belong in the sums, but failed or were skipped.</summary>
    public int Missing { get; }

    /// <summary>The profit in each of the job's named scenarios, by the scenario's id.</summary>
    public IReadOnlyDictionary<string, MeasureValue> Scenarios => field ??= MeasureValue.ByBucket(total.Profits);

    /// <summary>The profit on each date of the job's history, in increasing order; empty if it has none.</summary>
    public IReadOnlyList<DatedProfit> History => field ??= [.. total.History.Select(day => new DatedProfit(day))];

    /// <summary>
    /// The parts of the <c>expectedShortfall</c> by the id of an issuer or index, from the largest. Only the total over
    /// all trades has any.
    /// </summary>
    public IReadOnlyDictionary<string, MeasureValue> ShortfallContributions =>
        field ??= MeasureValue.ByBucket(total.Contributions);

    /// <summary>One of the total's <see cref="Measures"/>, by name.</summary>
    /// <exception cref="KeyNotFoundException">The total has no such measure.</exception>
    public MeasureValue this[string measure] => MeasureValue.Find(Measures, measure, "total");
}
