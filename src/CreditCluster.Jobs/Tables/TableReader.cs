using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Tables;

/// <summary>Reads a whole file as a <see cref="Table"/>.</summary>
internal static class TableReader
{
    public const string NoRows = "there are no rows below this header";

    /// <summary>Reads the file's table of the kind that the options are for.</summary>
    /// <exception cref="InvalidJobException">The file cannot be read as such a table.</exception>
    public static Table Read(TableSource source, TableOptions options)
    {
        var sheets = SheetsOf(source, options);
        var found = new HeaderSearch(source.Name, options).Find(sheets);
        return new Table(found, RowsBelow(found), options);
    }

    /// <summary>The ways in which the file can be read as rows.</summary>
    public static List<Sheet> SheetsOf(TableSource source, TableOptions options) =>
        source.IsFile && WorkbookRows.IsWorkbook(source.Content.Span)
            ? WorkbookRows.Sheets(source.Content.ToArray(), source.Name, options.IsVerbatim)
            : CsvRows.Sheets(source.Content, source.Name, options.IsVerbatim, options.Problems.Notes);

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
