namespace CreditCluster.Jobs.Tables.Cells;

/// <summary>One way to read a file as rows: a text with some separator, a sheet, or a Parquet file.</summary>
/// <param name="Rows">The rows. All but a workbook's are read anew on each enumeration.</param>
/// <param name="IsVerbatim">True if the first row is the header and every other row is data, as it stands.</param>
internal sealed record InputSheet(IEnumerable<Row> Rows, bool IsVerbatim)
{
    /// <summary>The name of a workbook's sheet; null for any other file.</summary>
    public string? Name { get; init; }

    /// <summary>How a text file is cut into cells; null for any other file.</summary>
    public CsvDialect? Dialect { get; init; }

    /// <summary>For each column whose values no cell can hold, why. That matters only if the column is read.</summary>
    public Dictionary<int, string> UnreadableColumns { get; init; } = [];

    public bool IsCommaSeparated => Dialect?.Separator == ',';
}
