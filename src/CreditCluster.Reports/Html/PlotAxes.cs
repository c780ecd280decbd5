using CreditCluster.Jobs.Charts;
using OxyPlot;
using OxyPlot.Axes;
using static System.FormattableString;

namespace CreditCluster.Reports.Html;

/// <summary>Makes the axes of a plot.</summary>
internal static class PlotAxes
{
    private const int MaxRowNameLength = 24;

    /// <summary>Fewer rows are centred in the room of this many, so that one bar does not fill the plot.</summary>
    private const int MinRows = 3;

    public static Axis Of(ChartAxis given, AxisPosition position)
    {
        Axis axis = given.IsLogarithmic ? new LogarithmicAxis { PowerPadding = false } : new LinearAxis();
        if (given.IsDates)
            axis = new DateTimeAxis { StringFormat = "yyyy-MM-dd", MinimumMajorStep = 1 };

        axis.Position = position;
        axis.Title = SafeLabel(given.Title, 60);

        // Without fonts OxyPlot underestimates the width of digits, so the title beside them needs extra room.
        var isVertical = position == AxisPosition.Left;
        axis.AxisTitleDistance = isVertical ? 26 : 14;
        axis.IntervalLength = isVertical ? 40 : 60;

        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.Parse("#E8EBF0");
        axis.MinorTickSize = 0;
        axis.MinimumPadding = 0.04;
        axis.MaximumPadding = 0.04;
        axis.TicklineColor = OxyColor.Parse("#C5CCD6");
        if (given.IsCount)
            axis.MinimumMajorStep = 1;

        if (given.IsDates)
            axis.IntervalLength = 72;
        else if (given.Labels is { } labels)
            NameCategories(axis, labels, isVertical);
        else
            axis.LabelFormatter = given.IsMoney ? MoneyText : NumberText;

        return axis;
    }

    /// <summary>Labels months where OxyPlot would label years, of which a usual history has only one or two.</summary>
    public static void ChooseInterval(DateTimeAxis axis, Chart chart)
    {
        const int FewestDays = 180;
        const int MostDays = 1_500;
        var days = chart.Traces.SelectMany(trace => trace.Points).Select(point => point.X).ToList();
        var span = days.Max() - days.Min();
        if (span is <= FewestDays or >= MostDays)
            return;

        axis.IntervalType = DateTimeIntervalType.Months;
        axis.StringFormat = "yyyy-MM";
        axis.IntervalLength = 52;
    }

    /// <summary>A day's number as OxyPlot's axis of dates counts it.</summary>
    public static double DateValue(double dayNumber) =>
        DateTimeAxis.ToDouble(DateOnly.FromDayNumber((int)dayNumber).ToDateTime(TimeOnly.MinValue));

    /// <summary>The room that the names of rows need beside a plot, which OxyPlot would underestimate.</summary>
    public static double WidthOf(string[] rowNames)
    {
        const double LetterWidth = 8;
        const double TickWidth = 14;
        return TickWidth + LetterWidth * Math.Min(rowNames.Max(name => name.Length), MaxRowNameLength + 1);
    }

    private static string NumberText(double value) =>
        Math.Abs(value) is > 0 and < 1e-4 ? Invariant($"{value:0.###e0}") : Invariant($"{value:#,0.########}");

    /// <summary>Shortens large amounts, whose labels would run into each other.</summary>
    private static string MoneyText(double value) => Math.Abs(value) switch
    {
        >= 1e9 => $"{NumberText(value / 1e9)}bn",
        >= 1e6 => $"{NumberText(value / 1e6)}m",
        >= 1e3 => $"{NumberText(value / 1e3)}k",
        _ => NumberText(value),
    };

    private static void NameCategories(Axis axis, string[] labels, bool areRows)
    {
        axis.Minimum = -0.5;
        axis.Maximum = labels.Length - 0.5;
        axis.MajorStep = 1;
        var maxLength = areRows ? MaxRowNameLength : 14;
        axis.LabelFormatter = value => SafeLabel(labels.ElementAtOrDefault((int)Math.Round(value)), maxLength);
        if (!areRows)
        {
            axis.Angle = labels.Length > 5 ? -40 : 0;
            return;
        }

        var margin = Math.Max(MinRows - labels.Length, 0) / 2.0;
        axis.Minimum -= margin;
        axis.Maximum += margin;
        axis.TicklineColor = OxyColors.Transparent;

        // Rows run from the top down.
        axis.StartPosition = 1;
        axis.EndPosition = 0;
        axis.MajorGridlineStyle = LineStyle.None;
    }

    /// <summary>
    /// Prepares text for an axis: cuts out the middle of a long text, drops characters that XML cannot hold, and breaks
    /// up what OxyPlot would take for a superscript or subscript.
    /// </summary>
    private static string SafeLabel(string? text, int maxLength)
    {
        var runes = (text ?? "").EnumerateRunes().Where(rune => rune.Value is not (0xFFFE or 0xFFFF)).ToArray();
        var half = maxLength / 2;
        var shown = runes.Length <= maxLength ? runes : [.. runes[..half], new('…'), .. runes[^half..]];
        return string.Concat(shown)
            .Replace("^{", "^\u200B{", StringComparison.Ordinal)
            .Replace("_{", "_\u200B{", StringComparison.Ordinal);
    }
}
