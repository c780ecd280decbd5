using System.Globalization;
using System.Text.RegularExpressions;
using CreditCluster.Jobs.Charts;
using CreditCluster.Work;
using OxyPlot;
using OxyPlot.Axes;

namespace CreditCluster.Reports.Html;

/// <summary>
/// Draws a <see cref="Chart"/> as SVG. OxyPlot works in managed code, so a server needs no native library or fonts.
/// </summary>
internal static partial class Plot
{
    private const int Width = 560;
    private const int Height = 330;

    /// <summary>
    /// Adds a chart to a page as a figure. The legend is HTML, which a browser can wrap, whereas OxyPlot could only
    /// guess the width of the text.
    /// </summary>
    /// <param name="number">The plot's number on the page, which makes its SVG ids unique.</param>
    public static void Add(HtmlBuilder page, Chart chart, int number)
    {
        page.Add($"<figure><figcaption>{chart.Title}</figcaption>{Draw(chart, number)}<ul class=\"legend\">");
        foreach (var trace in chart.Traces.Where(trace => trace.Name is not null))
        {
            var colour = PlotSeries.ColourOf(trace).ToUint() & 0xFFFFFF;
            page.Add($"<li><i class=\"{Names.Of(trace.Style)}\" style=\"color: #{colour:X6}\"></i>{trace.Name}");
        }

        page.Add($"</ul>");
        if (chart.Note is not null)
            page.Add($"<p class=\"note\">{chart.Note}</p>");
        page.Add($"</figure>");
    }

    private static Markup Draw(Chart chart, int number)
    {
        var xAxis = PlotAxes.Of(chart.XAxis, AxisPosition.Bottom);
        var yAxis = PlotAxes.Of(chart.YAxis, AxisPosition.Left);
        WidenIfFlat(yAxis, chart);
        if (xAxis is DateTimeAxis dates)
            PlotAxes.ChooseInterval(dates, chart);

        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Arial",
            TextColor = OxyColor.Parse("#333C47"),
            PlotAreaBorderColor = OxyColor.Parse("#C5CCD6"),
            Padding = new OxyThickness(8, 8, 18, 8),
            Axes = { xAxis, yAxis },
        };
        if (chart.YAxis.Labels is { } rowNames)
            model.PlotMargins = new OxyThickness(PlotAxes.WidthOf(rowNames), double.NaN, double.NaN, double.NaN);

        foreach (var trace in chart.Traces)
        {
            var points = Array.FindAll(trace.Points, point => double.IsFinite(point.X + point.Y + point.HalfWidth));
            if (chart.XAxis.IsDates)
                points = Array.ConvertAll(points, point => point with { X = PlotAxes.DateValue(point.X) });

            foreach (var series in PlotSeries.Of(trace with { Points = points }))
                model.Series.Add(series);
        }

        // OxyPlot's opening tag is replaced by one with a view box, so that the plot scales with the page.
        var svg = SvgExporter.ExportToString(model, Width, Height, isDocument: false);
        var openingTagEnd = svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal));
        var body = ClipPathId().Replace(svg[(openingTagEnd + 1)..], $"$1plot{number}-");
        return new Markup($"<svg viewBox=\"0 0 {Width} {Height}\" role=\"img\">{body}");
    }

    /// <summary>
    /// Widens the y axis around a flat line, which would otherwise show its rounding errors magnified. A chart with
    /// error bars is left alone, since the bars set the scale.
    /// </summary>
    private static void WidenIfFlat(Axis yAxis, Chart chart)
    {
        var points = chart.Traces
            .SelectMany(trace => trace.Points)
            .Where(point => double.IsFinite(point.Y))
            .DefaultIfEmpty()
            .ToList();
        var lowest = points.Min(point => point.Y);
        var highest = points.Max(point => point.Y);
        var margin = Math.Max(0.1 * Math.Abs(highest), 0.001);
        if (yAxis is LinearAxis && highest - lowest < margin / 1000 && points.TrueForAll(point => point.HalfWidth == 0))
        {
            yAxis.Minimum = lowest - margin;
            yAxis.Maximum = highest + margin;
        }
    }

    /// <summary>Matches the text just before a clip path's id, where the id is defined and where it is used.</summary>
    [GeneratedRegex("""(<clipPath id="|<g clip-path="url\(#)""")]
    private static partial Regex ClipPathId();
}
