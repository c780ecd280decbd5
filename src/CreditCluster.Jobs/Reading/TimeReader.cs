using System.Globalization;
using System.Text.RegularExpressions;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads times, and values that change with time.</summary>
internal static partial class TimeReader
{
    /// <summary>Years from today, written as a number or as a tenor.</summary>
    public static double Years(this Value value, Bounds bounds)
    {
        if (value.Node is NumberNode)
            return value.Number(bounds);

        if (value.Node is not TextNode { Text: var text } || Tenor().Match(text) is not { Success: true } tenor)
            return value.Refuse("a number of years, or a tenor such as \"6M\" or \"5Y\"", double.NaN);

        var count = double.Parse(tenor.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
        var years = char.ToUpperInvariant(tenor.Groups[2].ValueSpan[0]) switch
        {
            'D' => count / 365,
            'W' => count * 7 / 365,
            'M' => count / 12,
            _ => count,
        };

        return bounds.Contains(years) ? years : value.Refuse($"{bounds.Describe(0)} years", double.NaN);
    }

    /// <summary>A number, or <c>[[until, value], ...]</c>.</summary>
    public static Steps? Steps(this Value value, Bounds bounds)
    {
        if (value.Node is not ListNode)
            return value.Number(bounds) is var constant && double.IsNaN(constant) ? null : (Steps)constant;

        var reports = value.Problems.Reports;
        var pieces = value.Points(Limits.Steps, Bounds.FutureTime, bounds);
        foreach (var (earlier, later) in pieces.Zip(pieces.Skip(1)).Where(pair => pair.Second.Time <= pair.First.Time))
            later.Source.Report($"the steps must be in order of time, but {later.Time:G} follows {earlier.Time:G}");

        return value.Problems.Reports == reports ? new Steps(pieces.Select(piece => (piece.Time, piece.Number))) : null;
    }

    /// <summary><c>[[time, number], ...]</c>.</summary>
    public static List<(double Time, double Number, Value Source)> Points(this Value value, int most, Bounds times, Bounds numbers)
    {
        List<(double, double, Value)> points = [];
        foreach (var item in value.Items(most))
        {
            if (item.Node is ListNode { Items.Length: 2 } && item.Items(2).ToArray() is [var time, var number])
                points.Add((time.Years(times), number.Number(numbers), item));
            else
                item.Report("must be a pair: [time, value]");
        }

        return points;
    }

    [GeneratedRegex(@"^\s*([0-9]{1,6}(?:\.[0-9]{1,6})?)\s*([DWMYdwmy])\s*$")]
    private static partial Regex Tenor();
}
