namespace CreditCluster.Jobs.Tables.Cells;

/// <summary>Splits a cell that holds a list into its items, unless its file stores them apart.</summary>
internal static class CellLists
{
    private const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;

    /// <summary>Splits times at bars and semicolons if the cell has any, or else at spaces.</summary>
    public static string[] Times(Cell cell)
    {
        if (cell.StoredItems is { } stored)
            return stored;

        var items = cell.Text.AsSpan().ContainsAny('|', ';') ? Split(cell, '|', ';') : Split(cell, ' ');
        return Array.ConvertAll(items, item => item.TrimEnd(','));
    }

    /// <summary>Splits a basket's ids, at bars and semicolons only: an id may hold spaces and commas.</summary>
    public static string[] BasketIds(Cell cell) => cell.StoredItems ?? Split(cell, '|', ';');

    /// <summary>Splits ids at bars, semicolons and line breaks, or else at commas, or else at spaces.</summary>
    /// <param name="areIds">Tells whether the words between spaces are ids, and not parts of one.</param>
    public static string[] Ids(Cell cell, Func<string[], bool> areIds)
    {
        if (cell.StoredItems is { } stored)
            return stored;

        if (cell.Text.AsSpan().ContainsAny('|', ';', '\n'))
            return Split(cell, '|', ';', '\n');

        if (cell.Text.Contains(',', StringComparison.Ordinal))
            return Split(cell, ',');

        var words = Split(cell, ' ');
        return words.Length > 1 && areIds(words) ? words : [cell.Text];
    }

    private static string[] Split(Cell cell, params char[] separators) => cell.Text.Split(separators, Tidy);
}
