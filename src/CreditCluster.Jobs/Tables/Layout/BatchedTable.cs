using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Formats;
using CreditCluster.Jobs.Tables.Parquet;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>
/// A table that may be too long to hold. Its first rows are kept, to tell its columns by, and all are read in batches.
/// </summary>
internal sealed class BatchedTable
{
    /// <summary>The header must lie within this many bytes of the start of a text file.</summary>
    private const int HeadBytes = 4 << 20;

    private const int BlockBytes = 512 << 10;
    private const int SampleRows = 200;
    private const int CellsPerBatch = 128 << 10;

    private readonly CsvBlocks? blocks;

    /// <summary>The length of a Parquet file; 0 for any other.</summary>
    private readonly long parquetBytes;

    private readonly FoundHeader found;
    private readonly int usualLength;
    private readonly int width;
    private readonly CellCache<bool> startsLikeHeader;

    /// <exception cref="InvalidJobException">The file has no table of the kind that the options are for.</exception>
    public BatchedTable(TableSource source, TableOptions options)
    {
        var open = source.Opener(Limits.HistoryBytes);
        using var stream = open();
        var start = new byte[Math.Min(stream.Length, HeadBytes)];
        stream.ReadExactly(start);
        List<InputSheet> sheets;
        var format = TableFormats.Of(source, start);
        if (format == TableFormat.Parquet)
        {
            sheets = [ParquetRows.Read(open, source.Name, ParquetLimits.OfHistory)];
            parquetBytes = stream.Length;
        }
        else if (format == TableFormat.Workbook)
        {
            stream.Position = 0;
            var content = InputFile.Read(stream, source.Name);
            sheets = WorkbookRows.Sheets(content.ToArray(), source.Name, options.IsVerbatim);
        }
        else
        {
            blocks = new CsvBlocks(open, source.Name);

            // Converting UTF-16 less than doubles its length, so a short file is one block.
            var head = blocks.Read(Math.Min(2 * start.Length + 1, HeadBytes)).FirstOrDefault();
            sheets = CsvRows.Sheets(head.Text, source.Name, options.IsVerbatim, options.Problems.Notes);
        }

        found = new HeaderSearch(source.Name, options).Find(sheets);
        width = found.Row.Length;
        var top = found.Sheet.Rows.Where(found.IsAbove).Take(SampleRows).ToList();
        if (top.Count == 0)
            throw new InvalidJobException(found.Row[0].Location, TableReader.NoRows);

        var lengths = top.Where(HasSeveralValues).Select(row => row.Length).Append(width);
        usualLength = lengths.CountBy(length => length).MaxBy(count => count.Value).Key;
        Sample = new Table(found, top.FindAll(IsRegular), options, isSample: true);
        startsLikeHeader = new(found.Header, [found.FirstColumn], found.StartsLike);
    }

    /// <summary>The header and the first rows, before <c>where</c>. It takes the warnings about all rows.</summary>
    public Table Sample { get; }

    public bool IsCommaSeparated => found.Sheet.IsCommaSeparated;

    /// <summary>Reads the rows below the header. A batch is valid only until the next one is read.</summary>
    public IEnumerable<Row[]> Batches()
    {
        var parts = blocks is null
            ? [found.Sheet.Rows]
            : blocks.Read(BlockBytes).Select(block => CsvRows.Rows(block, found.Sheet.Dialect!));
        var rowsPerBatch = Math.Clamp(CellsPerBatch / width, 1, 8_000);
        return parts.SelectMany(rows => rows.Where(found.IsAbove).Chunk(rowsPerBatch));
    }

    /// <summary>False for a repeated header, a remark and a row that is too wide. Tells of odd rows.</summary>
    public bool HoldsData(Row row)
    {
        if (!Sample.IsVerbatim && startsLikeHeader.Of(row))
        {
            found.CheckRepeat(row);
            return false;
        }

        if (IsRegular(row))
            return true;

        Dictionary<Row, (SourceLocation Location, string Cause)> defects = [];
        var kept = RowShapes.Regularise([row], Sample, defects);
        foreach (var (location, cause) in defects.Values)
            Sample.Options.Problems.Add(location, () => cause);

        return kept.Count > defects.Count;
    }

    /// <summary>Ends the reading of the table, as <see cref="Table.Finish"/> does.</summary>
    public void Finish(params ColumnName[] absent)
    {
        if (blocks is { IsCodePageAssumed: true })
            Sample.Note(Sample.WholeFile, TextEncoding.CodePageNote);

        Sample.Finish(absent);

        // The row groups were too large for the young generation, so nothing has collected them yet.
        Garbage.CollectIfLarge(parquetBytes);
    }

    private static bool HasSeveralValues(Row row) => row.IndexOfText(start: row.IndexOfText() + 1) >= 0;

    private bool IsRegular(Row row) =>
        (row.Length == width || (row.Length == usualLength && row.IndexOfText(start: width) < 0))
        && HasSeveralValues(row)
        && row.FirstMultilineCell is null;
}
