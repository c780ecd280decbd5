using System.Text.RegularExpressions;
using SpreadCheetah;

namespace CreditCluster.Reports.Sheets;

/// <summary>Turns a value of a <see cref="Sheet"/> into a cell. Text is a string cell, and never a formula.</summary>
internal static partial class SheetCell
{
    /// <summary>The most characters that Excel allows in a cell.</summary>
    private const int MaxTextLength = 32_767;

    /// <summary>Excel shows a number with up to eleven digits, and a date has ten characters.</summary>
    private const int NumberWidth = 14;

    private const int MaxWidth = 100;

    /// <summary>What XML cannot hold, and the carriage return, which it turns into a line feed.</summary>
    private const string LostInXml = @"\x00-\x08\x0B-\x1F\uFFFE\uFFFF";

    public static DataCell Of(object? value) => value switch
    {
        double number => new DataCell(number),
        DateOnly date => new DataCell(date.ToDateTime(TimeOnly.MinValue)),
        null => new DataCell((string?)null),
        _ => new DataCell(Escape((string)value)),
    };

    /// <summary>The width of a column that shows the value, in digits. Bold letters and capitals are wider.</summary>
    public static double WidthOf(object? value) => value switch
    {
        null => 0,
        string text => Math.Min(1.2 * text.Length + 2, MaxWidth),
        _ => NumberWidth,
    };

    /// <summary>
    /// Writes each character that XML would lose as <c>_xHHHH_</c>, which a spreadsheet reads back as that character:
    /// see ST_Xstring in ECMA-376, part 1. A text that is too long for a cell is cut.
    /// </summary>
    public static string Escape(string text) =>
        NeedsEscape().Replace(Cut(text), lost => $"_x{(int)lost.Value[0]:X4}_");

    private static string Cut(string text)
    {
        if (text.Length <= MaxTextLength)
            return text;

        var kept = text[..(MaxTextLength - 1)];
        return (char.IsHighSurrogate(kept[^1]) ? kept[..^1] : kept) + "…";
    }

    /// <summary>A character that XML would lose, or an underscore that would be taken to start an escape.</summary>
    [GeneratedRegex($"[{LostInXml}]|_(?=x[0-9A-Fa-f]{{4}}[_{LostInXml}])")]
    private static partial Regex NeedsEscape();
}
