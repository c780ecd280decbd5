using CreditCluster.Jobs.Syntax;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Tables;

/// <summary>A table's header row, and the reading of its file in which it was found.</summary>
/// <param name="Titles">The words of the rows above it.</param>
internal sealed record FoundHeader(Sheet Sheet, Row Row, Header Header, string Titles);

/// <summary>
/// Reads a CSV file or a workbook as a <see cref="Table"/>. Finds the separator or the sheet, and the header row, by
/// looking for the columns of the expected kind of table.
/// </summary>
internal static class TableReader
{
    /// <summary>Reads the file's table of the kind that the options are for.</summary>
    /// <exception cref="InvalidJobException">The file cannot be read as such a table.</exception>
    public static Table Read(TableSource source, TableOptions options)
    {
        var found = FindHeader(source, source.Content, options);
        return new Table(found, RowsBelow(found.Row, found.Sheet), options);
    }

    /// <summary>Finds the header of the kind of table that the options are for.</summary>
    /// <param name="content">The source's bytes, or the first lines of a text.</param>
    /// <exception cref="InvalidJobException">The file has no such header.</exception>
    public static FoundHeader FindHeader(TableSource source, ReadOnlyMemory<byte> content, TableOptions options)
    {
        var path = source.Name;
        var isWorkbook = source.IsFile && WorkbookRows.IsWorkbook(content.Span);
        var sheets = isWorkbook
            ? SelectSheets(WorkbookRows.Sheets(content.ToArray(), path, options.IsVerbatim), options, path)
            : CsvRows.Sheets(content, path, options.IsVerbatim, options.Problems.Notes);
        List<(Sheet Sheet, Row Header)> candidates = [];
        foreach (var candidate in sheets)
        {
            if (FindHeader(candidate, options) is { } found)
                candidates.Add((candidate, found));
        }

        if (candidates.Count == 0)
            throw NoHeader(sheets, path, options);

        if (isWorkbook && candidates.Count > 1)
        {
            var names = string.Join(", ", candidates.Select(each => Spelling.Quote(each.Sheet.Name)));
            var cause = $"several sheets have such a table: give one of {names} as \"sheet\"";
            throw new InvalidJobException(new SourceLocation(path), cause);
        }

        // Of several separators, take the one that gives the earliest header, and then the most columns.
        var (sheet, header) = candidates.MinBy(each => (each.Header.Line, -each.Header.Length));
        NoteNumbersAbove(header, sheet, options.Problems.Notes);

        var chosen = new Header(header, options.Columns);
        if (chosen.Unmatched.Count > 0)
            throw NoSuchColumn(chosen, path);

        var titles = sheet.Rows.TakeWhile(row => row.Line < header.Line).SelectMany(Heading.Of);
        var titleWords = string.Join(' ', titles.Select(title => title.Words));
        return new FoundHeader(sheet, header, chosen, titleWords);
    }

    /// <summary>True if a row has the header's first text, in the same column.</summary>
    public static bool StartsLike(Row header, Row row) => StartsWith(header.FirstWithText, header.IndexOfText(), row);

    /// <summary>Checks a row that starts like the header. Files that were joined end to end repeat theirs.</summary>
    /// <exception cref="InvalidJobException">The row is another header.</exception>
    public static void CheckRepeated(Row header, Row row)
    {
        const string Cause = "this is a second header, with other columns: give each table its own file";
        if (!HaveSameText(row, header))
            throw new InvalidJobException(row[header.IndexOfText()].Location, Cause);
    }

    private static bool StartsWith(Cell first, int column, Row row) =>
        row.Length > column && row[column].Text.Equals(first.Text, StringComparison.OrdinalIgnoreCase);

    /// <summary>The error for a file with no known header. It shows the row that is most like a header.</summary>
    private static InvalidJobException NoHeader(IEnumerable<Sheet> sheets, string path, TableOptions options)
    {
        var isVerbatim = sheets.Any(sheet => sheet.IsVerbatim);
        var lack = isVerbatim
            ? "a column is missing"
            : $"no header was found in its first {Limits.RowsAboveHeader} rows";
        var cause = $"{lack}: {options.Kind.ExpectedColumns}";
        var candidates = sheets.SelectMany(sheet => isVerbatim ? TopRows(sheet).Take(1) : TopRows(sheet));
        var likeliest = candidates.MaxBy(row => row.Count(cell => !cell.IsEmpty && !IsNumber(cell)));
        if (likeliest is null)
            return new InvalidJobException(new SourceLocation(path), $"has no row to read, so {cause}");

        var header = new Header(likeliest, options.Columns);
        if (header.Unmatched.Count > 0)
            return NoSuchColumn(header, path);

        return new InvalidJobException(
            likeliest[0].Location,
            $"{cause}. {(isVerbatim ? "It" : "This row")} has {NamesIn(header)}; " +
            "\"columns\" beside \"file\" says which is which, " +
            $"as in {{ \"{options.Kind.Columns[0].Key}\": {likeliest.FirstWithText.Display} }}");
    }

    private static InvalidJobException NoSuchColumn(Header header, string path)
    {
        var (choice, text) = header.Unmatched[0];
        return new InvalidJobException(
            choice.Source.Node.Location,
            $"\"columns\" names {Spelling.Quote(text)}, but {path} has no such column; it has {NamesIn(header)}");
    }

    private static string NamesIn(Header header) =>
        Table.FormatNames([.. header.Written.Where(each => !each.Cell.IsEmpty).Select(each => each.Display)]);

    /// <summary>The rows among which a header is looked for, up to any that cannot be parsed.</summary>
    private static List<Row> TopRows(Sheet sheet)
    {
        List<Row> rows = [];
        try
        {
            foreach (var row in sheet.Rows.Where(row => row.HasText).Take(Limits.RowsAboveHeader))
                rows.Add(row);
        }
        catch (InvalidJobException)
        {
            // With the wrong separator any text may look broken. With the right one, the error is thrown again when
            // the rows below the header are read.
        }

        return rows;
    }

    /// <summary>The sheet that the job names, or else all the workbook's sheets.</summary>
    private static List<Sheet> SelectSheets(List<Sheet> sheets, TableOptions options, string path)
    {
        if (options.Sheet?.Text() is not { } name)
            return sheets;

        var named = sheets.FindAll(sheet => sheet.Name.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
        if (named.Count == 1)
            return named;

        var advice = Spelling.Advice(name, sheets.Select(sheet => sheet.Name));
        throw new InvalidJobException(new SourceLocation(path), $"has no sheet {Spelling.Quote(name)}{advice}");
    }

    private static bool IsNumber(Cell cell) => NumberText.Parse(cell.Text).IsNumber;

    private static bool HaveSameText(Row row, Row other) =>
        row.Select(cell => cell.Text).SequenceEqual(other.Select(cell => cell.Text), StringComparer.OrdinalIgnoreCase);

    private static bool IsHeader(Row row, Row nextRow, TableOptions options) =>
        row.Length > (options.Kind.IsList ? 0 : 1) && options.Kind.IsHeader(new Header(row, options.Columns), nextRow);

    private static bool IsDifferentHeader(Row row, Row previous, TableOptions options) =>
        !HaveSameText(row, previous) && !row.Any(IsNumber) && IsHeader(row, [], options);

    private static Row? FindHeader(Sheet sheet, TableOptions options)
    {
        if (sheet.IsVerbatim)
        {
            var top = TopRows(sheet);
            return top.Count > 0 && IsHeader(top[0], top.ElementAtOrDefault(1) ?? [], options) ? top[0] : null;
        }

        Row previous = [];
        foreach (var row in TopRows(sheet).Append([]))
        {
            // A title may look like a header, but then the real header follows it.
            if (IsHeader(previous, row, options) && !IsDifferentHeader(row, previous, options))
                return previous;

            previous = row;
        }

        return null;
    }

    private static void NoteNumbersAbove(Row header, Sheet sheet, List<string> notes)
    {
        var titles = sheet.Rows.TakeWhile(row => row.Line < header.Line);
        if (titles.FirstOrDefault(row => row.Skip(1).Any(IsNumber)) is { } dataRow)
            notes.Add($"{dataRow[0].Location}: this row has numbers, but is above the header, and is left out");
    }

    private static List<Row> RowsBelow(Row header, Sheet sheet)
    {
        List<Row> rows = [];
        var cellCount = 0;
        var firstColumn = header.IndexOfText();
        var firstHeading = header[firstColumn];
        foreach (var row in sheet.Rows.Where(row => row.HasText && row.Line > header.Line))
        {
            if (!sheet.IsVerbatim && StartsWith(firstHeading, firstColumn, row))
                CheckRepeated(header, row);
            else
                rows.Add(row);

            cellCount += Math.Max(row.Length, header.Length);
            if (cellCount > Limits.Values)
            {
                var cause = $"the table has more than the limit of {Limits.Values:N0} cells";
                throw new InvalidJobException(row[0].Location, cause);
            }
        }

        if (rows.Count == 0)
            throw new InvalidJobException(header[0].Location, "there are no rows below this header");

        return rows;
    }
}
