using CommunityToolkit.HighPerformance;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Formats;
using CreditCluster.Jobs.Tables.Parquet;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>Reads a whole file as a <see cref="Table"/>.</summary>
internal static class TableReader
{
    public const string NoRows = "there are no rows below this header";

    /// <summary>Reads the file's table of the kind that the options are for.</summary>
    /// <exception cref="InvalidJobException">The file cannot be read as such a table.</exception>
    public static Table Read(TableSource source, TableOptions options)
    {
        var content = source.Content;
        var sheets = TableFormats.Of(source, content.Span) switch
        {
            TableFormat.Parquet => [ParquetRows.Read(() => content.AsStream(), source.Name, ParquetLimits.OfTable)],
            TableFormat.Workbook => WorkbookRows.Sheets(content.ToArray(), source.Name, options.IsVerbatim),
            _ => CsvRows.Sheets(content, source.Name, options.IsVerbatim, options.Problems.Notes),
        };
        var found = new HeaderSearch(source.Name, options).Find(sheets);
        return new Table(found, RowsBelow(found), options);
    }

    private static List<Row> RowsBelow(FoundHeader header)
    {
        List<Row> rows = [];
        var cellCount = 0;
        foreach (var row in header.Sheet.Rows.Where(header.IsAbove))
        {
            if (header.StartsLike(row))
                header.CheckRepeat(row);
            else
                rows.Add(row);

            cellCount += Math.Max(row.Length, header.Row.Length);
            if (cellCount > Limits.Values)
            {
                var cause = $"the table has more than the limit of {Limits.Values:N0} cells";
                throw new InvalidJobException(row[0].Location, cause);
            }
        }

        return rows.Count > 0 ? rows : throw new InvalidJobException(header.Row[0].Location, NoRows);
    }
}
