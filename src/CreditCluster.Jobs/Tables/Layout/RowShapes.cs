using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>Gives each row of a table one cell for each column, and tells of rows that had another shape.</summary>
internal static class RowShapes
{
    /// <summary>The rows without remarks, padded to the header, and with the cells that <c>columns</c> joins.</summary>
    /// <param name="defects">Receives each row that has a value beyond the header's last column.</param>
    public static List<Row> Regularise(
        List<Row> rows, Table table, Dictionary<Row, (SourceLocation, string)> defects)
    {
        var width = table.Header.Written.Length;
        var dataRows = rows.FindAll(row => FindExtra(row, width) is not null || !IsRemark(row, table));
        NoteSuspectRows(dataRows.FindAll(row => FindExtra(row, width) is null), width, table);
        return dataRows.ConvertAll(row =>
        {
            var regular = Complete(row, table.Header);
            if (FindExtra(row, width) is { } extra)
            {
                const string Cause =
                    "is beyond the header's last column; a value that holds the separator needs quotes";
                defects[regular] = (extra.Location, $"{extra.Display} {Cause}");
            }

            return regular;
        });
    }

    private static Cell? FindExtra(Row row, int width)
    {
        var index = row.IndexOfText(start: width);
        return index < 0 ? null : row[index];
    }

    /// <summary>
    /// True, with a warning, for a remark such as a footer, which is alone in its row. But a lone name that is
    /// followed by separators may be an issuer that has no quotes.
    /// </summary>
    private static bool IsRemark(Row row, Table table)
    {
        if (table.IsVerbatim || row.IndexOfText(start: row.IndexOfText() + 1) >= 0)
            return false;

        var first = row.FirstWithText;
        var isRemark = table.Options.Kind.IsList
            ? first.Text is ['#'] or ['#', < '0' or > '9', ..] || first.Text.Contains(": ", StringComparison.Ordinal)
            : row.Length == 1 || LooksLikeRemark(first.Text);
        if (isRemark)
            table.Note(first.Location, $"{first.Display} is taken for a remark, and left out");

        return isRemark;

        static bool LooksLikeRemark(string text) =>
            text[0] == '#' || text.Contains(':', StringComparison.Ordinal) || text.Count(' ') >= 3;
    }

    /// <summary>
    /// Warns of rows of an unusual width and of cells with line breaks. A row that was cut short, or whose cells have
    /// shifted or run together, can otherwise look valid.
    /// </summary>
    private static void NoteSuspectRows(List<Row> rows, int headerWidth, Table table)
    {
        var widths = rows.Select(row => row.Length).Append(headerWidth);
        var commonestWidth = widths.CountBy(width => width).MaxBy(count => count.Value).Key;
        foreach (var row in rows)
        {
            if (row.Length != headerWidth && (row.Length != commonestWidth || rows.Count == 1))
            {
                var fewerOrMore = row.Length < headerWidth ? "fewer" : "more";
                table.Note(row[0].Location, $"this row has {fewerOrMore} cells than the header: check it");
            }

            if (row.FirstMultilineCell is { } multiline)
            {
                table.Note(
                    multiline.Location,
                    "this cell runs over several lines: check that its quotation marks have not taken in a row");
            }
        }
    }

    /// <summary>The row padded to the header, and with the cells that <c>columns</c> joins.</summary>
    public static Row Complete(Row row, Header header)
    {
        var width = header.Written.Length;
        if (row.Length >= width && header.Added.Count == 0)
            return row;

        Cell CellUnder(Heading heading) => heading.Index < row.Length
            ? row[heading.Index]
            : new Cell("", row[0].Location with { Column = heading.Index + 1 });

        Cell Join(Heading[] sources) => sources is [var only]
            ? CellUnder(only)
            : new Cell(
                string.Join('.', sources.Select(source => CellUnder(source).Text).Where(text => text.Length > 0)),
                CellUnder(sources[0]).Location);

        return [.. header.Written.Select(CellUnder), .. header.Added.Select(Join)];
    }
}
