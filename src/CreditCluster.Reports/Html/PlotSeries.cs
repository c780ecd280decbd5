using CreditCluster.Jobs.Charts;
using OxyPlot;
using OxyPlot.Series;

namespace CreditCluster.Reports.Html;

/// <summary>Makes the lines, bands, markers and bars of a plot.</summary>
internal static class PlotSeries
{
    /// <summary>Okabe and Ito's colours, which most colour-blind readers can tell apart.</summary>
    private static readonly OxyColor[] Palette =
        Array.ConvertAll(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"], OxyColor.Parse);

    public static OxyColor ColourOf(ChartTrace trace) =>
        trace.Colour is { } colour ? Palette[colour % Palette.Length] : OxyColors.Gray;

    /// <summary>The OxyPlot series that draw a trace: its bars, or its points and their error bars.</summary>
    public static IEnumerable<XYAxisSeries> Of(ChartTrace trace)
    {
        if (trace.Style is TraceStyle.Bars or TraceStyle.Columns)
            return [RectanglesOf(trace, ColourOf(trace))];

        if (trace.Style is TraceStyle.Intervals)
            return [IntervalsOf(trace)];

        var line = EmptySeriesOf(trace);

        // Error bars are drawn as lines, since an axis makes room for lines and not for OxyPlot's own error bars.
        var bars = new LineSeries { Color = ColourOf(trace), StrokeThickness = 1.2 };
        foreach (var (x, y, halfWidth) in trace.Points)
        {
            if (line is AreaSeries band)
            {
                band.Points.Add(new DataPoint(x, y + halfWidth));
                band.Points2.Add(new DataPoint(x, y - halfWidth));
                continue;
            }

            line.Points.Add(new DataPoint(x, y));
            if (halfWidth > 0)
                bars.Points.AddRange([new(x, y - halfWidth), new(x, y + halfWidth), DataPoint.Undefined]);
        }

        return [line, bars];
    }

    /// <summary>Horizontal error bars. Their ends are marked, so that a short one can be seen.</summary>
    private static LineSeries IntervalsOf(ChartTrace trace)
    {
        const double EndHeight = 0.15;
        var series = new LineSeries { Color = OxyColors.Black, LineStyle = LineStyle.Solid, StrokeThickness = 1.2 };
        foreach (var (x, y, halfWidth) in trace.Points)
        {
            series.Points.AddRange([new(x - halfWidth, y), new(x + halfWidth, y), DataPoint.Undefined]);
            foreach (var end in new[] { x - halfWidth, x + halfWidth })
                series.Points.AddRange([new(end, y - EndHeight), new(end, y + EndHeight), DataPoint.Undefined]);
        }

        return series;
    }

    /// <summary>A series in the trace's style and colour, with no points yet.</summary>
    private static LineSeries EmptySeriesOf(ChartTrace trace)
    {
        var colour = ColourOf(trace);
        return trace.Style switch
        {
            TraceStyle.Band => new AreaSeries { Fill = OxyColor.FromAColor(45, colour), Color = OxyColors.Transparent },
            TraceStyle.Stems =>
                new StemSeries { Color = colour, Base = trace.Points.Min(point => point.Y) / 2, StrokeThickness = 3 },
            TraceStyle.Markers =>
                new LineSeries { LineStyle = LineStyle.None, MarkerType = MarkerType.Circle, MarkerFill = colour },
            TraceStyle.Faint =>
                new LineSeries { Color = OxyColor.FromAColor(110, OxyColors.Black), StrokeThickness = 0.8 },
            TraceStyle.Thin => new LineSeries { Color = colour, LineStyle = LineStyle.Solid, StrokeThickness = 1 },

            // OxyPlot's own dashes have gaps of one pixel, and look solid.
            TraceStyle.Dashed => new LineSeries { Color = colour, LineStyle = LineStyle.Dash, Dashes = [6, 4] },
            _ => new LineSeries { Color = colour, LineStyle = LineStyle.Solid },
        };
    }

    /// <summary>A series with a rectangle from zero to each of the trace's points.</summary>
    private static RectangleBarSeries RectanglesOf(ChartTrace trace, OxyColor colour)
    {
        var areColumns = trace.Style == TraceStyle.Columns;
        var series = new RectangleBarSeries
        {
            // Columns are pale, so that lines across them can be seen.
            FillColor = areColumns ? OxyColor.FromAColor(90, colour) : colour,
            StrokeColor = OxyColors.White,
            StrokeThickness = areColumns ? 0.5 : 0,
        };
        foreach (var (x, y, halfWidth) in trace.Points)
        {
            series.Items.Add(areColumns
                ? new RectangleBarItem(x - halfWidth, 0, x + halfWidth, y)
                : new RectangleBarItem(0, y - halfWidth, x, y + halfWidth));
        }

        return series;
    }
}
