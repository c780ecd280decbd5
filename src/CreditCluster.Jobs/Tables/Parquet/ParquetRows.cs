using System.Runtime.ExceptionServices;
using CommunityToolkit.HighPerformance.Buffers;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using Parquet.Meta;
using Physical = Parquet.Meta.Type;

namespace CreditCluster.Jobs.Tables.Parquet;

/// <summary>Reads a Parquet file as a header and rows of cells, a row group at a time.</summary>
internal sealed class ParquetRows
{
    private readonly Func<Stream> open;
    private readonly ParquetLimits limits;
    private readonly ParquetFooter checks;
    private readonly PandasMetadata pandas;
    private readonly List<RowGroup> groups;

    /// <summary>The stored columns that become the table's. A frame's index comes first, as it does in CSV.</summary>
    private readonly List<ParquetColumn> columns;

    private readonly ColumnarFile file;

    /// <summary>The first row group, which the search for the header reads several times.</summary>
    private ColumnValues[]? firstGroup;

    private ParquetRows(Func<Stream> open, string name, ParquetLimits limits)
    {
        this.open = open;
        this.limits = limits;
        checks = new ParquetFooter(name, limits);
        using var stream = open();
        var footer = checks.Read(stream);
        pandas = new PandasMetadata(footer.KeyValueMetadata?.Find(each => each.Key == PandasMetadata.Key)?.Value);
        var index = pandas.Index.ToHashSet();
        List<ParquetColumn> stored =
        [
            .. from column in ParquetColumn.AllIn(footer.Schema)
               orderby index.Contains(column.Name) || UnnamedIndex.Is(column) descending
               select WithPandasFault(column),
        ];
        stored.RemoveAll(UnnamedIndex.CountsRows);
        checks.CheckSize(footer, stored);
        groups = footer.RowGroups.FindAll(group => group.NumRows > 0);
        string[] rangeName = pandas.Range is { } range ? [range.Name] : [];
        columns = WithIndexNamed(stored, stream);
        file = new ColumnarFile(name, [.. rangeName, .. columns.Select(column => column.Header)]);
    }

    /// <summary>The position in the table of the first stored column.</summary>
    private int FirstStored => pandas.Range is null ? 0 : 1;

    /// <param name="open">Opens the file at its start.</param>
    /// <exception cref="InvalidJobException">The file is damaged, encrypted or too large.</exception>
    public static InputSheet Read(Func<Stream> open, string name, ParquetLimits limits)
    {
        const string Damaged = "is a damaged Parquet file: its description of the columns cannot be read";
        var table = Guard(() => new ParquetRows(open, name, limits), new SourceLocation(name), () => Damaged);
        var faults = table.columns.Index()
            .Where(each => each.Item.Fault is not null)
            .ToDictionary(each => table.FirstStored + each.Index, each => each.Item.Fault!);
        return new InputSheet(table.Rows(), IsVerbatim: true) { UnreadableColumns = faults };
    }

    /// <summary>Damaged bytes can make the libraries throw any exception, and ask for any amount of memory.</summary>
    private static T Guard<T>(Func<T> read, SourceLocation location, Func<string> cause)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InvalidJobException)
        {
            var memory = error is OutOfMemoryException ? ", or there is not enough memory" : "";
            throw new InvalidJobException(location, cause() + memory);
        }
    }

    private static MemoryOwner<byte> ReadStored(Stream stream, ColumnMetaData chunk)
    {
        // Some writers give 0 as the offset of a dictionary that is not there.
        var start = chunk.DictionaryPageOffset is > 0 and { } offset ? offset : chunk.DataPageOffset;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(chunk.TotalCompressedSize, stream.Length - start);
        var stored = MemoryOwner<byte>.Allocate((int)chunk.TotalCompressedSize);
        lock (stream)
        {
            stream.Position = start;
            stream.ReadExactly(stored.Span);
        }

        return stored;
    }

    private ParquetColumn WithPandasFault(ParquetColumn column) =>
        pandas.Columns.GetValueOrDefault(column.Name) is { IsCount: true }
            ? column with { Fault = "this column holds periods or durations: store dates, tenors or numbers" }
            : column;

    /// <summary>Gives each unnamed level of the index a header, or leaves it out if a column has that one.</summary>
    private List<ParquetColumn> WithIndexNamed(List<ParquetColumn> stored, Stream stream)
    {
        string FirstText(ParquetColumn level) => groups.Count > 0 ? Read(stream, groups[0], level).TextAt(0) : "";

        var named = stored.FindAll(column => !UnnamedIndex.Is(column));
        var headers = named.Select(column => column.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var level in stored.Where(UnnamedIndex.Is).Reverse())
        {
            var header = UnnamedIndex.HeaderOf(level, () => FirstText(level));
            if (headers.Add(header))
                named.Insert(0, level with { Header = header });
        }

        return named;
    }

    private IEnumerable<Row> Rows()
    {
        yield return [.. file.Columns.Select((name, column) => Cell.Verbatim(name, HeaderAt(column)))];

        using var stream = open();
        var rowsBefore = 0;
        var textBytes = 0L;
        foreach (var group in groups)
        {
            var values = (rowsBefore == 0 ? firstGroup : null) ?? Read(stream, group, rowsBefore);
            firstGroup ??= values;
            textBytes += values.Sum(column => column.TextBytes);
            if (textBytes > limits.Bytes)
                throw checks.UnpacksTooFar();

            var block = new TypedRows(file, values, firstLine: rowsBefore + 1);
            for (var row = 0; row < group.NumRows; row++)
                yield return block.RowAt(row);

            rowsBefore += (int)group.NumRows;
        }
    }

    private SourceLocation HeaderAt(int column) => new(file, SourceLocation.ColumnNames, column + 1);

    /// <summary>Decodes a row group's columns in parallel. Of several faults, the first column's is reported.</summary>
    private ColumnValues[] Read(Stream stream, RowGroup group, int rowsBefore)
    {
        var values = new ColumnValues[file.Columns.Length];
        var faults = new Exception?[columns.Count];
        if (pandas.Range is var (_, start, step))
        {
            var numbers = Enumerable.Range(rowsBefore, (int)group.NumRows).Select(row => (long?)(start + step * row));
            values[0] = new ExactValues<long>([.. numbers], scale: 0);
        }

        Parallel.For(0, columns.Count, position =>
        {
            var column = columns[position];
            try
            {
                values[FirstStored + position] = Guard(
                    () => Read(stream, group, column),
                    HeaderAt(FirstStored + position),
                    () => CauseOfFailure(column.ChunkIn(group), rowsBefore + 1, rowsBefore + group.NumRows));
            }
            catch (InvalidJobException fault)
            {
                faults[position] = fault;
            }
        });
        if (Array.Find(faults, fault => fault is not null) is { } first)
            ExceptionDispatchInfo.Throw(first);

        return values;
    }

    private static string CauseOfFailure(ColumnMetaData chunk, long firstRow, long lastRow) => chunk switch
    {
        { Codec: CompressionCodec.LZO or CompressionCodec.LZ4 } =>
            "Hadoop's LZ4 and LZO cannot be read: compress the file with snappy, zstd, gzip, brotli or lz4_raw",
        { Type: Physical.FIXED_LEN_BYTE_ARRAY } when chunk.Encodings.Contains(Encoding.BYTE_STREAM_SPLIT) =>
            "the encoding BYTE_STREAM_SPLIT is not supported for this column's type: write it with another encoding",
        _ => $"this column is damaged in rows {firstRow:N0} to {lastRow:N0}",
    };

    private ColumnValues Read(Stream stream, RowGroup group, ParquetColumn column)
    {
        if (column.Fault is not null)
            return new UnreadableValues();

        var description = column.ChunkIn(group);
        using var stored = ReadStored(stream, description);
        using var chunk = new ParquetChunk(column, description, stored.DangerousGetArray());
        var times = new ParquetTimes(column.Leaf, pandas.Columns.GetValueOrDefault(column.Name));
        var entries = ParquetValues.Of(chunk, column, times);
        if (entries.TextBytes > Math.Min(limits.Bytes, Limits.RowGroupBytes))
            throw checks.UnpacksTooFar();

        var rowCount = column.IsList ? chunk.RepetitionLevels.Count(0) : chunk.Count;
        if (rowCount != group.NumRows || chunk.RepetitionLevels is [not 0, ..])
            throw new InvalidDataException("The column does not have the rows of its group.");

        return column.IsList ? ParquetValues.Lists(entries, chunk, column) : entries;
    }
}
