using CreditCluster.Jobs.Charts;
using OxyPlot;
using OxyPlot.Series;

namespace CreditCluster.Reports.Html;

/// <summary>Draws the bars and columns of a chart.</summary>
internal static class Rectangles
{
    /// <summary>A series with a rectangle from zero to each of the trace's points.</summary>
    public static RectangleBarSeries Of(ChartTrace trace, OxyColor colour)
    {
        var areColumns = trace.Style == TraceStyle.Columns;
        var series = new RectangleBarSeries
        {
            FillColor = colour,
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
