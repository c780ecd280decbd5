using CreditCluster.Jobs.Results;
using static System.FormattableString;

namespace CreditCluster.Reports.Html;

/// <summary>Shows a measure in one cell of a table.</summary>
internal static class MeasureCell
{
    /// <summary>The value with its error, and the number of trades that it lacks.</summary>
    public static string Of(MeasureResult measure)
    {
        var (value, error) = measure.ToText();
        var cell = error is "" ? value : $"{value} ± {error}";
        return measure.Missing > 0 ? Invariant($"({measure.Missing:N0} missing) {cell}") : cell;
    }
}
