using CreditCluster.Jobs.Results;
using CreditCluster.Pricing;

namespace CreditCluster.Api;

/// <summary>One number of a trade.</summary>
/// <param name="Value">The number.</param>
/// <param name="StdError">Its standard error; null unless it was simulated.</param>
/// <param name="GridError">The estimated error of its grid; null unless the pricing equation gave it.</param>
public readonly record struct MeasureValue(double Value, double? StdError, double? GridError);

/// <summary>What one trade was valued at.</summary>
public sealed class TradeValue
{
    internal TradeValue(TradeResult trade)
    {
        Method = trade.Method;
        Measures = trade.Measures.Ordered(each => each.Label, each => new MeasureValue(each.Value, each.StdError, each.GridError));
        Tables = NumberTable.All(trade.Tables);
    }

    /// <summary>The one that valued it, as a job names it, such as <c>monteCarlo</c>.</summary>
    public string? Method { get; }

    /// <summary>By name, such as <c>pv</c> or <c>bucketedCs01[5Y]</c>. One that does not exist is left out, with a warning.</summary>
    public IReadOnlyDictionary<string, MeasureValue> Measures { get; }

    /// <summary>By name, such as <c>distribution</c>.</summary>
    public IReadOnlyDictionary<string, NumberTable> Tables { get; }

    /// <summary>One of its <see cref="Measures"/>.</summary>
    /// <exception cref="KeyNotFoundException">It has no such measure.</exception>
    public MeasureValue this[string measure] => Measures.TryGetValue(measure, out var value)
        ? value
        : throw new KeyNotFoundException($"The trade has no \"{measure}\". It has: {string.Join(", ", Measures.Keys)}.");
}

/// <summary>A model's parameters, for an issuer or the short rate, and how well it gives its quotes back.</summary>
public sealed class ModelFit
{
    internal ModelFit(ModelDocument model)
    {
        Parameters = model.Parameters.Ordered(each => each.Name, each => each.Value.Pieces);
        (Figures, Tables, Hazard) = (model.Figures, NumberTable.All(model.Tables), model.Hazard?.Pieces ?? []);
    }

    /// <summary>By name, each as steps. A constant is one step that lasts for ever.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<(double Until, double Value)>> Parameters { get; }

    /// <summary>Of the fit, such as <c>maxErrorBp</c>.</summary>
    public IReadOnlyDictionary<string, double> Figures { get; }

    /// <summary>Of the fit, such as <c>quotes</c>.</summary>
    public IReadOnlyDictionary<string, NumberTable> Tables { get; }

    /// <summary>The hazard rate that was bootstrapped from its quotes; empty without any.</summary>
    public IReadOnlyList<(double Until, double Value)> Hazard { get; }
}

/// <summary>A result that is more than one number.</summary>
public sealed class NumberTable
{
    private NumberTable(Table table) => (Columns, Rows) = (table.Columns, table.Rows);

    /// <summary>Their names.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>Each has a number for every column.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Rows { get; }

    internal static OrderedDictionary<string, NumberTable> All(IEnumerable<Table> tables) =>
        tables.Ordered(table => table.Name, table => new NumberTable(table));
}
