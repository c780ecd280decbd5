using System.Text;
using CreditCluster.Jobs.Tables.Cells;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>
/// Reads some columns of a long table, in which few different texts recur. Each text is read once, and a row that
/// repeats it makes no string.
/// </summary>
internal sealed class CellCache<T>
{
    /// <summary>Further texts are read each time, so that a column of unique texts cannot fill the memory.</summary>
    private const int MaxTexts = 500_000;

    private readonly Header header;
    private readonly int[] columns;
    private readonly Func<Row, T> read;
    private readonly Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> known =
        new Dictionary<string, T>().GetAlternateLookup<ReadOnlySpan<char>>();

    private char[] key = new char[256];

    /// <param name="read">Reads a row, which has a cell for every heading, by its cells in those columns alone.</param>
    public CellCache(Header header, IEnumerable<Heading> headings, Func<Row, T> read)
    {
        this.header = header;
        this.read = read;
        columns = [.. headings.SelectMany(header.SourcesOf).Select(source => source.Index)];
    }

    public T Of(Row row)
    {
        var length = 0;
        foreach (var column in columns)
        {
            var bytes = column < row.Length ? row.Utf8At(column) : [];
            if (length + bytes.Length >= key.Length)
                Array.Resize(ref key, 2 * (length + bytes.Length));

            length += Encoding.UTF8.GetChars(bytes, key.AsSpan(length));
            key[length] = '\0';
            length++;
        }

        var text = key.AsSpan(0, length);
        if (known.TryGetValue(text, out var value))
            return value;

        value = read(RowShapes.Complete(row, header));
        if (known.Dictionary.Count < MaxTexts)
            known[text] = value;

        return value;
    }
}
