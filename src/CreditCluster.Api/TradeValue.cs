using CreditCluster.Jobs.Results;

namespace CreditCluster.Api;

/// <summary>The valuation of one trade: its measures and its tables.</summary>
public sealed class TradeValue
{
    internal TradeValue(TradeResult trade)
    {
        Method = trade.Method;
        Measures = MeasureValue.ByLabel(trade.Measures);
        Tables = NumberTable.ByName(trade.Tables);
    }

    /// <summary>The method that valued the trade, as a job file names it, such as <c>monteCarlo</c>.</summary>
    public string? Method { get; }

    /// <summary>
    /// The measures by name, such as <c>pv</c> or <c>bucketedCs01[5Y]</c>. A measure that does not exist is left out,
    /// with a warning.
    /// </summary>
    public IReadOnlyDictionary<string, MeasureValue> Measures { get; }

    /// <summary>The tables by name, such as <c>distribution</c>.</summary>
    public IReadOnlyDictionary<string, NumberTable> Tables { get; }

    /// <summary>One of the trade's <see cref="Measures"/>, by name.</summary>
    /// <exception cref="KeyNotFoundException">The trade has no such measure.</exception>
    public MeasureValue this[string measure] => MeasureValue.Find(Measures, measure, "trade");
}
