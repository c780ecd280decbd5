using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Tables.Parquet;

/// <summary>
/// What a Parquet file may unpack to: about as much as a CSV file in its place may hold. A few bytes of Parquet can
/// stand for any number of cells, so the file's own size says nothing.
/// </summary>
/// <param name="Bytes">The limit on its pages, and also on its texts with every repeat written out.</param>
internal sealed record ParquetLimits(long Rows, long Cells, long Bytes)
{
    /// <summary>For a table that is held whole.</summary>
    public static ParquetLimits OfTable { get; } = new(Limits.Values, Limits.Values, Limits.FileBytes);

    /// <summary>For a history, of which one row group is held at a time. A cell of CSV takes two bytes.</summary>
    public static ParquetLimits OfHistory { get; } =
        new(Limits.HistoryLines, Limits.HistoryBytes / 2, Limits.HistoryBytes);
}
