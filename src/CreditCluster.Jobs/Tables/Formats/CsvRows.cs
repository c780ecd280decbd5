using System.Globalization;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CsvHelper;
using CsvHelper.Configuration;

namespace CreditCluster.Jobs.Tables.Formats;

/// <summary>Reads a delimited text file as rows of cells.</summary>
internal static class CsvRows
{
    /// <summary>The text is parsed in chunks of whole lines, each of about this many bytes.</summary>
    private const int ChunkBytes = 16 << 10;

    /// <summary>The most chunks that are parsed ahead of the reader, who may stop at a limit.</summary>
    private const int MaxChunksAhead = 256;

    private static readonly char[] Separators = [',', ';', '\t', '|'];

    /// <summary>One reading of the file for each possible separator.</summary>
    /// <param name="notes">Receives a warning if the file's encoding has to be assumed.</param>
    public static List<InputSheet> Sheets(
        ReadOnlyMemory<byte> content, string file, bool isVerbatim, List<string> notes)
    {
        var utf8 = TextEncoding.ToUtf8(content, out var isCodePageAssumed);
        if (isCodePageAssumed)
            notes.Add($"{file}: {TextEncoding.CodePageNote}");

        var lines = new Lines(utf8, First: 1);
        var dialects = Separators.Select(separator => new CsvDialect(file, separator, isVerbatim));
        return [.. dialects.Select(dialect => new InputSheet(Rows(lines, dialect), isVerbatim) { Dialect = dialect })];
    }

    /// <summary>Parses chunks in parallel for as long as each line is one row, and then the rest in order.</summary>
    public static IEnumerable<Row> Rows(Lines lines, CsvDialect dialect)
    {
        var rest = lines;
        for (var count = 1; !rest.Text.IsEmpty; count = Math.Min(2 * count, MaxChunksAhead))
        {
            var chunks = rest.Chunks(ChunkBytes).Take(count).ToArray();
            var parsed = new Row[]?[chunks.Length];
            Parallel.For(0, chunks.Length, chunk => parsed[chunk] = TryParseAlone(chunks[chunk], dialect));
            foreach (var (chunk, rows) in chunks.Zip(parsed))
            {
                foreach (var row in rows ?? Parse(rest, dialect))
                    yield return row;

                if (rows is null)
                    yield break;

                rest = rest.After(chunk);
            }
        }
    }

    /// <summary>The rows of a chunk; null unless each of its lines is a whole row.</summary>
    private static Row[]? TryParseAlone(Lines chunk, CsvDialect dialect)
    {
        if (PlainLines.TryIndex(chunk, dialect) is { } plain)
            return plain;

        if (chunk.Text.Span is not [.., (byte)'\n'] || chunk.Text.Length > MaxChunksAhead * ChunkBytes)
            return null;

        // A line is added, which a quotation mark that is still open at the chunk's end would take in.
        var extended = chunk with { Text = (byte[])[.. chunk.Text.Span, .. "x"u8] };
        try
        {
            var rows = Parse(extended, dialect).Take(chunk.Breaks + 2).ToArray();
            var isRowPerLine = rows.Length == chunk.Breaks + 1 && rows[^1] is [{ Text: "x" } added]
                && added.Location.Line == chunk.First + chunk.Breaks;
            return isRowPerLine ? rows[..^1] : null;
        }
        catch (InvalidJobException)
        {
            // Parsing in order throws this again, if and when the reader comes to its row.
            return null;
        }
    }

    /// <summary>Parses lines in order, however their cells are quoted.</summary>
    public static IEnumerable<Row> Parse(Lines lines, CsvDialect dialect)
    {
        var line = lines.First;
        InvalidJobException RowError(string cause) => new(new SourceLocation(dialect.File, line, 1), cause);

        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = dialect.Separator.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = dialect.IsVerbatim ? TrimOptions.None : TrimOptions.Trim,
            CacheFields = true,

            // A stray quotation mark inside a field is text. One that is never closed would take in the rows below.
            BadDataFound = bad =>
            {
                if (bad.Field.TrimStart().StartsWith('"') && bad.Field.TrimEnd().AsSpan().ContainsAny('\r', '\n'))
                    throw RowError("a quotation mark in this row is never closed");
            },
        };

        using var parser = new CsvParser(lines.OpenReader(), settings);
        while (parser.Read())
        {
            if (parser.Count > Limits.Issuers + 1)
                throw RowError($"this row has more than the limit of {Limits.Issuers:N0} cells");

            var cells = new Cell[parser.Count];
            for (var column = 0; column < cells.Length; column++)
                cells[column] = dialect.CellOf(parser[column], line, column);

            yield return Row.Of(cells);
            line = lines.First + parser.RawRow;
        }
    }
}
