using System.Globalization;
using CreditCluster.Jobs.Tables.Formats;
using CreditCluster.Jobs.Tables.Parquet;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using Encoding = System.Text.Encoding;

namespace CreditCluster.Jobs.Tests;

/// <summary>Writes Parquet files: usual ones with Parquet.Net, and the kinds that it cannot write from their bytes.</summary>
internal static class ParquetFiles
{
    /// <summary>A CSV table as a data frame would store it, with a type for each column of numbers or ISO dates.</summary>
    public static byte[] FromCsv(string csv, CompressionMethod compression = CompressionMethod.Snappy, int rowsPerGroup = 1000)
    {
        var sheet = CsvRows.Sheets(Encoding.UTF8.GetBytes(csv), "csv", isVerbatim: true, [])[0];
        var rows = sheet.Rows.Where(row => row.HasText).Select(row => row.Select(cell => cell.Text).ToArray()).ToList();
        var fields = rows[0].Select((name, column) => FieldFor(name, rows.Skip(1).Select(row => row[column]))).ToList();
        return WriteAsync().GetAwaiter().GetResult();

        async Task<byte[]> WriteAsync()
        {
            using var file = new MemoryStream();
            var options = new ParquetOptions { CompressionMethod = compression, CompressionLevel = default };
            await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file, options))
            {
                foreach (var chunk in rows.Skip(1).Chunk(rowsPerGroup))
                {
                    using var group = writer.CreateRowGroup();
                    foreach (var (column, field) in fields.Index())
                        await WriteColumnAsync(group, field, [.. chunk.Select(row => row[column])]);
                }
            }

            return file.ToArray();
        }
    }

    /// <summary>A required column with one page of plain values.</summary>
    public static RawColumn Plain(SchemaElement leaf, int count, byte[] values)
    {
        leaf.RepetitionType = FieldRepetitionType.REQUIRED;
        var header = new PageHeader { Type = PageType.DATA_PAGE, DataPageHeader = new() { NumValues = count } };
        return new RawColumn([leaf], count, header, values);
    }

    /// <summary>A required column of strings.</summary>
    public static RawColumn Strings(string name, params string[] texts) => Plain(StringLeaf(name), texts.Length, Bytes(texts));

    public static SchemaElement StringLeaf(string name) =>
        new() { Name = name, Type = Parquet.Meta.Type.BYTE_ARRAY, ConvertedType = ConvertedType.UTF8 };

    /// <summary>Strings in the plain encoding, which puts its length before each.</summary>
    public static byte[] Bytes(params string[] texts) =>
        [.. texts.Select(Encoding.UTF8.GetBytes).SelectMany(text => BitConverter.GetBytes(text.Length).Concat(text))];

    /// <summary>A column with one page of version 2.</summary>
    public static RawColumn Version2(
        SchemaElement[] path, int[] repetitions, int[] definitions, byte[] values, Parquet.Meta.Encoding encoding = default)
    {
        // Each level is a run of one, whose header is twice its length.
        static byte[] Runs(int[] levels) => [.. levels.SelectMany(level => new byte[] { 2, (byte)level })];

        var page = new DataPageHeaderV2
        {
            NumValues = definitions.Length,
            Encoding = encoding,
            RepetitionLevelsByteLength = 2 * repetitions.Length,
            DefinitionLevelsByteLength = 2 * definitions.Length,
        };
        var header = new PageHeader { Type = PageType.DATA_PAGE_V2, DataPageHeaderV2 = page };
        return new RawColumn(path, definitions.Length, header, [.. Runs(repetitions), .. Runs(definitions), .. values]);
    }

    /// <summary>A file of one row group.</summary>
    /// <param name="change">Changes the footer before it is written.</param>
    public static byte[] Of(int rowCount, RawColumn[] columns, Action<FileMetaData> change = null)
    {
        using var file = new MemoryStream();
        file.Write("PAR1"u8);
        var group = new RowGroup { NumRows = rowCount };
        foreach (var (path, count, header, body) in columns)
        {
            var start = file.Length;
            header.CompressedPageSize = body.Length;
            header.UncompressedPageSize = Math.Max(header.UncompressedPageSize, body.Length);
            ParquetThrift.Write(header, file);
            file.Write(body);
            var chunk = new ColumnMetaData { Type = path[^1].Type.Value, NumValues = count, DataPageOffset = start };
            chunk.TotalCompressedSize = file.Length - start;
            chunk.TotalUncompressedSize = file.Length - start;
            group.Columns.Add(new ColumnChunk { MetaData = chunk });
        }

        var root = new SchemaElement { Name = "root", NumChildren = columns.Length };
        var footer = new FileMetaData { Schema = [root, .. columns.SelectMany(each => each.Path)], NumRows = rowCount };
        footer.RowGroups.Add(group);
        change?.Invoke(footer);
        var footerStart = file.Length;
        ParquetThrift.Write(footer, file);
        return [.. file.ToArray(), .. BitConverter.GetBytes((int)(file.Length - footerStart)), .. "PAR1"u8];
    }

    private static DataField FieldFor(string name, IEnumerable<string> cells)
    {
        var given = cells.Where(cell => cell.Length > 0).ToList();
        if (given.TrueForAll(cell => DateOf(cell) is not null))
            return new DateTimeDataField(name, DateTimeFormat.Date, isNullable: true);

        return given.TrueForAll(cell => NumberOf(cell) is not null) ? new DataField<double?>(name) : new DataField<string>(name);
    }

    private static async Task WriteColumnAsync(ParquetRowGroupWriter group, DataField field, string[] cells)
    {
        if (field.ClrType == typeof(DateTime))
            await group.WriteAsync<DateTime>(field, Array.ConvertAll(cells, DateOf).AsMemory());
        else if (field.ClrType == typeof(double))
            await group.WriteAsync<double>(field, Array.ConvertAll(cells, NumberOf).AsMemory());
        else
            await group.WriteAsync(field, Array.ConvertAll(cells, cell => cell.Length == 0 ? null : cell));
    }

    private static DateTime? DateOf(string cell) =>
        DateOnly.TryParseExact(cell, "O", out var date) ? date.ToDateTime(default, DateTimeKind.Utc) : null;

    private static double? NumberOf(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    internal sealed record RawColumn(SchemaElement[] Path, int Count, PageHeader Header, byte[] Body);
}
