using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Tables.Cells;

/// <summary>One cell of a table.</summary>
/// <param name="Text">The cell's text, trimmed unless its table is verbatim.</param>
/// <param name="Location">The cell's file, line and column.</param>
/// <param name="IsStoredNumber">
/// True if its file stores the cell as a number and not as text. <paramref name="Text"/> then has a decimal point.
/// </param>
internal readonly record struct Cell(string Text, SourceLocation Location, bool IsStoredNumber = false)
{
    /// <summary>Follows each item in a list that its file stores as one. No id holds a control character.</summary>
    public const char ItemEnd = '\u001F';

    private static readonly HashSet<string> MissingMarks = new(
        ["", "-", "--", "–", "—", "n/a", "na", "n.a.", "nan", "null", "none", "#nv"],
        StringComparer.OrdinalIgnoreCase);

    /// <summary>True if the cell held a line break, even one that trimming has removed.</summary>
    public bool SpansLines { get; private init; }

    /// <summary>True for a number in a workbook whose serial dates count from 1904, and not from 1900.</summary>
    public bool CountsFrom1904 { get; init; }

    public bool IsEmpty => Text.Length == 0;

    /// <summary>True if the cell is empty, or has a terminal's, spreadsheet's or script's mark for no value.</summary>
    public bool IsMissing => MissingMarks.Contains(Text) || Text.StartsWith("#N/A", StringComparison.OrdinalIgnoreCase);

    /// <summary>True for a cell left without a value on purpose, and false for the mark of a failed formula.</summary>
    public bool IsBlank =>
        IsMissing && Text is not ['#', ..] && !Text.Equals("nan", StringComparison.OrdinalIgnoreCase);

    /// <summary>The items of a list that its file stores as one; null for any other cell.</summary>
    public string[]? StoredItems => Text is [.. var items, ItemEnd] ? items.Split(ItemEnd) : null;

    /// <summary>The cell as a message shows it.</summary>
    public string Display => Spelling.Quote(StoredItems is { } items ? $"[{string.Join(", ", items)}]" : Text);

    /// <summary>Makes a cell that holds a text as it stands. Spaces alone are an empty cell.</summary>
    public static Cell Verbatim(string text, SourceLocation location) =>
        new(string.IsNullOrWhiteSpace(text) ? "" : text, location);

    /// <summary>
    /// Makes a cell from raw text. Removes the spaces and invisible characters around the text, and the ="..." that
    /// keeps a spreadsheet from converting it.
    /// </summary>
    public static Cell FromText(string text, SourceLocation location)
    {
        var spansLines = text.AsSpan().ContainsAny('\r', '\n');
        var trimmed = text.Trim().Trim('\uFEFF', '\u200B', '\u001A').Trim();
        var unwrapped = trimmed is ['=', '"', .. var inner, '"'] ? inner : trimmed;
        return new Cell(unwrapped, location) { SpansLines = spansLines };
    }
}
