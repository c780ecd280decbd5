using CreditCluster.Jobs.Results;
using CreditCluster.Reports.LongForm;
using CreditCluster.Work;
using Parquet;
using Parquet.Schema;

namespace CreditCluster.Reports;

/// <summary>
/// Writes a result's <see cref="LongTable"/> as Parquet, with a row group for each part. Every result has all the
/// columns, so that a database can load each night's file into one table.
/// </summary>
internal static class ResultParquet
{
    public static void Write(ResultDocument result, Stream stream) =>
        SynchronousStream.Run(stream, output => WriteAsync(result, output));

    private static async Task WriteAsync(ResultDocument result, Stream stream)
    {
        var fields = Array.ConvertAll(new LongRows().Columns, FieldOf);
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.None };
        foreach (var field in fields.Where(field => field.ClrType != typeof(double)))
            options.ColumnEncodingHints[field.Name] = EncodingHint.Dictionary;

        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream, options);
        writer.CustomMetadata = MetadataOf(result);
        foreach (var part in LongTable.PartsOf(result))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (field, column) in fields.Zip(part.Columns))
                await WriteColumnAsync(group, field, column, part.Count);
        }
    }

    private static DataField FieldOf(LongColumn column) =>
        new(column.Name, column is NumberColumn ? typeof(double) : typeof(string), isNullable: true);

    private static Dictionary<string, string> MetadataOf(ResultDocument result)
    {
        Dictionary<string, string> metadata = new()
        {
            ["status"] = Names.Of(result.Status),
            ["fingerprint"] = result.Fingerprint,
        };
        if (result.Run?.Release is { } release)
            metadata["release"] = release;

        return metadata;
    }

    private static Task WriteColumnAsync(ParquetRowGroupWriter group, DataField field, LongColumn column, int rowCount)
    {
        var levels = column.Levels(rowCount);
        return column is NumberColumn numbers
            ? group.WriteAllPartsAsync(field, numbers.Values, levels, null, CancellationToken.None)
            : group.WriteAllPartsAsync(field, ((TextColumn)column).Values, levels, null, CancellationToken.None);
    }
}
