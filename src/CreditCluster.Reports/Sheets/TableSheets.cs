using CreditCluster.Pricing;

namespace CreditCluster.Reports.Sheets;

/// <summary>Makes sheets of the tables that belong to trades or models, such as loss distributions and fits.</summary>
internal static class TableSheets
{
    /// <summary>A sheet for each name of a table, with the rows of all its owners, and all of their columns.</summary>
    /// <param name="prefix">Begins each sheet's name.</param>
    /// <param name="key">The header of the column that names a row's owner.</param>
    public static IEnumerable<Sheet> Of(string prefix, string key, IEnumerable<(string Owner, Table Table)> tables)
    {
        foreach (var named in tables.GroupBy(each => each.Table.Name))
        {
            string[] columns = [.. named.SelectMany(each => each.Table.Columns).Distinct()];
            var rows = named.SelectMany(each => RowsOf(each.Owner, each.Table, columns));
            yield return new Sheet(prefix + named.Key, [key, .. columns], KeyCount: 1, rows);
        }
    }

    private static IEnumerable<object?[]> RowsOf(string owner, Table table, string[] columns)
    {
        var positions = Array.ConvertAll(table.Columns, column => 1 + Array.IndexOf(columns, column));
        foreach (var row in table.Rows)
        {
            var cells = new object?[1 + columns.Length];
            cells[0] = owner;

            // The one number that is not finite is the end of a step that lasts for ever.
            for (var i = 0; i < positions.Length; i++)
                cells[positions[i]] = double.IsFinite(row[i]) ? row[i] : null;

            yield return cells;
        }
    }
}
