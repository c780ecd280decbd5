using CreditCluster.Jobs.Results;
using CreditCluster.Pricing;

namespace CreditCluster.Jobs.Charts;

/// <summary>One data series of a chart, such as a line or a set of markers.</summary>
/// <param name="Name">The trace's entry in the legend; null for no entry.</param>
/// <param name="Colour">
/// An index into the palette, shared by the traces of one subject; null for a legend entry about all subjects.
/// </param>
public sealed record ChartTrace(string? Name, TraceStyle Style, int? Colour, ChartPoint[] Points)
{
    /// <summary>Appends a legend entry that says what a style means, if any of the traces has that style.</summary>
    internal static ChartTrace[] WithLegendEntry(ChartTrace[] traces, TraceStyle style, string meaning) =>
        Array.Exists(traces, trace => trace.Style == style)
            ? [.. traces, new ChartTrace(meaning, style, Colour: null, [])]
            : traces;

    /// <summary>A trace of two columns of a table, with y multiplied by <paramref name="scale"/>.</summary>
    internal static ChartTrace Of(
        string? name, TraceStyle style, int colour, Table table, string xColumn, string yColumn, double scale = 1)
    {
        var points = table.Column(xColumn).Zip(table.Column(yColumn), (x, y) => new ChartPoint(x, scale * y));
        return new ChartTrace(name, style, colour, [.. points]);
    }

    /// <summary>A named line through one column of a table, and markers at the same column or at another.</summary>
    internal static ChartTrace[] LineAndMarkers(
        string name, int colour, Table table, string xColumn, string lineColumn, string markerColumn, double scale) =>
    [
        Of(name, TraceStyle.Line, colour, table, xColumn, lineColumn, scale),
        Of(name: null, TraceStyle.Markers, colour, table, xColumn, markerColumn, scale),
    ];
}

/// <summary>One point of a trace.</summary>
/// <param name="HalfWidth">
/// How far the point's error bar or band extends above and below it, or half the thickness of its bar.
/// </param>
public readonly record struct ChartPoint(double X, double Y, double HalfWidth = 0)
{
    /// <summary>A measure's value, with a 95% confidence interval if it was simulated.</summary>
    internal static ChartPoint Of(double x, MeasureResult measure, double scale = 1) =>
        new(x, scale * measure.Value, 1.96 * scale * (measure.StdError ?? 0));
}

/// <summary>How a trace is drawn.</summary>
public enum TraceStyle
{
    Line,
    Dashed,
    Faint,
    Markers,
    Stems,
    Band,

    /// <summary>A line through so many points that it has to be thin.</summary>
    Thin,

    /// <summary>Horizontal bars, from zero to each point's x.</summary>
    Bars,

    /// <summary>Vertical bars, from zero to each point's y.</summary>
    Columns,

    /// <summary>Horizontal error bars, which extend by each point's half-width to its left and right.</summary>
    Intervals,
}
