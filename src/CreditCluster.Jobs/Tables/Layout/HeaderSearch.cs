using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>
/// Finds a file's separator or sheet, and its header row, by looking for the columns of the expected kind of table.
/// </summary>
internal sealed class HeaderSearch(string file, TableOptions options)
{
    /// <param name="sheets">The ways in which the file can be read as rows.</param>
    /// <exception cref="InvalidJobException">The file has no such header.</exception>
    public FoundHeader Find(List<InputSheet> sheets)
    {
        var isWorkbook = sheets.TrueForAll(sheet => sheet.Name is not null);
        var searched = isWorkbook ? SelectSheets(sheets) : sheets;
        List<(InputSheet Sheet, Row Header)> candidates = [];
        foreach (var candidate in searched)
        {
            if (FindIn(candidate) is { } found)
                candidates.Add((candidate, found));
        }

        if (candidates.Count == 0)
            throw NoHeader(searched);

        if (isWorkbook && candidates.Count > 1)
        {
            var names = string.Join(", ", candidates.Select(each => Spelling.Quote(each.Sheet.Name!)));
            throw FileError($"several sheets have such a table: give one of {names} as \"sheet\"");
        }

        // Of several separators, take the one that gives the earliest header, and then the most columns.
        var (sheet, row) = candidates.MinBy(each => (each.Header.Line, -each.Header.Length));
        var titles = sheet.Rows.TakeWhile(title => title.Line < row.Line).ToList();
        if (titles.Find(title => title.Skip(1).Any(IsNumber)) is { } data)
        {
            const string Text = "this row has numbers, but is above the header, and is left out";
            options.Problems.Notes.Add($"{data[0].Location}: {Text}");
        }

        var header = new Header(row, options.Columns);
        if (header.Unmatched.Count > 0)
            throw NoSuchColumn(header);

        var titleWords = string.Join(' ', titles.SelectMany(Heading.Of).Select(title => title.Words));
        return new FoundHeader(sheet, row, header, titleWords);
    }

    private static bool IsNumber(Cell cell) => NumberText.Parse(cell.Text).IsNumber;

    private static string NamesIn(Header header) =>
        Table.FormatNames([.. header.Written.Where(each => !each.Cell.IsEmpty).Select(each => each.Display)]);

    /// <summary>The rows among which a header is looked for, up to any that cannot be parsed.</summary>
    private static List<Row> TopRows(InputSheet sheet)
    {
        List<Row> rows = [];
        try
        {
            foreach (var row in sheet.Rows.Where(row => row.HasText).Take(Limits.RowsAboveHeader))
                rows.Add(row);
        }
        catch (InvalidJobException) when (sheet.Dialect is not null)
        {
            // With the wrong separator any text may look broken. With the right one, the error is thrown again when
            // the rows below the header are read.
        }

        return rows;
    }

    /// <summary>The sheet that the job names, or else all the workbook's sheets.</summary>
    private List<InputSheet> SelectSheets(List<InputSheet> sheets)
    {
        if (options.Sheet?.Text() is not { } name)
            return sheets;

        var named = sheets.FindAll(sheet => sheet.Name!.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
        if (named.Count == 1)
            return named;

        var advice = Spelling.Advice(name, sheets.Select(sheet => sheet.Name!));
        throw FileError($"has no sheet {Spelling.Quote(name)}{advice}");
    }

    private Row? FindIn(InputSheet sheet)
    {
        var rows = TopRows(sheet);
        if (sheet.IsVerbatim)
            return rows.Count > 0 && IsHeader(rows[0], rows.ElementAtOrDefault(1) ?? []) ? rows[0] : null;

        foreach (var (row, next) in rows.Zip(rows.Skip(1).Append([])))
        {
            // A title may look like a header, but then the real header follows it.
            if (IsHeader(row, next) && !IsOtherHeader(next, row))
                return row;
        }

        return null;
    }

    private bool IsHeader(Row row, Row next) =>
        row.Length > (options.Kind.IsList ? 0 : 1) && options.Kind.IsHeader(new Header(row, options.Columns), next);

    private bool IsOtherHeader(Row row, Row previous) =>
        !row.HasSameText(previous) && !row.Any(IsNumber) && IsHeader(row, []);

    /// <summary>The error for a file with no known header. It shows the row that is most like a header.</summary>
    private InvalidJobException NoHeader(List<InputSheet> sheets)
    {
        var isVerbatim = sheets.Exists(sheet => sheet.IsVerbatim);
        var lack = isVerbatim
            ? "a column is missing"
            : $"no header was found in its first {Limits.RowsAboveHeader} rows";
        var cause = $"{lack}: {options.Kind.ExpectedColumns}";
        var candidates = sheets.SelectMany(sheet => isVerbatim ? TopRows(sheet).Take(1) : TopRows(sheet));
        var likeliest = candidates.MaxBy(row => row.Count(cell => !cell.IsEmpty && !IsNumber(cell)));
        if (likeliest is null)
            return FileError($"has no row to read, so {cause}");

        var header = new Header(likeliest, options.Columns);
        if (header.Unmatched.Count > 0)
            return NoSuchColumn(header);

        var example = $"{{ \"{options.Kind.Columns[0].Key}\": \"<its header>\" }}";
        return new InvalidJobException(
            isVerbatim ? new SourceLocation(file) : likeliest[0].Location,
            $"{cause}. {(isVerbatim ? "It" : "This row")} has {NamesIn(header)}; " +
            $"\"columns\" beside \"file\" says which is which, as in {example}");
    }

    private InvalidJobException NoSuchColumn(Header header)
    {
        var (choice, text) = header.Unmatched[0];
        return new InvalidJobException(
            choice.Source.Node.Location,
            $"\"columns\" names {Spelling.Quote(text)}, but {file} has no such column; it has {NamesIn(header)}");
    }

    private InvalidJobException FileError(string cause) => new(new SourceLocation(file), cause);
}
