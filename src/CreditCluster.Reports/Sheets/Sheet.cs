namespace CreditCluster.Reports.Sheets;

/// <summary>One table of a workbook, of any size.</summary>
/// <param name="KeyCount">The number of first columns that tell what a row is about.</param>
/// <param name="Rows">
/// A cell is a <see cref="string"/>, a <see cref="double"/>, a <see cref="DateOnly"/> or null. A row may stop short of
/// the last columns. The rows may be enumerated more than once.
/// </param>
internal sealed record Sheet(string Name, string[] Header, int KeyCount, IEnumerable<object?[]> Rows)
{
    /// <summary>
    /// Divides a table that is too wide into ones that each repeat the keys. Only the first has the rows that end
    /// before its own columns begin.
    /// </summary>
    public IEnumerable<Sheet> DivideColumns(int maxColumns)
    {
        if (Header.Length <= maxColumns)
        {
            yield return this;
            yield break;
        }

        var width = maxColumns - KeyCount;
        for (var start = KeyCount; start < Header.Length; start += width)
            yield return WithColumns(start, width);
    }

    private Sheet WithColumns(int start, int count)
    {
        T[] Cut<T>(T[] row) => [.. row.Take(KeyCount), .. row.Skip(start).Take(count)];

        var rows = Rows.Where(row => start == KeyCount || row.Length > start);
        return this with { Header = Cut(Header), Rows = rows.Select(Cut) };
    }
}
