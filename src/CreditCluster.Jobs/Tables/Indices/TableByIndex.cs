using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Columns;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Jobs.Tables.References;

namespace CreditCluster.Jobs.Tables.Indices;

/// <summary>How one key of an index, such as its quotes or its constituents, is read from a table.</summary>
/// <param name="Read">Gives the key's value from the rows of one index.</param>
internal sealed record IndexKeyReader(TableKind Kind, Func<IndexRows, Node> Read);

/// <summary>A table about credit indices, with the columns of its kind found and its rows split by index.</summary>
internal sealed class TableByIndex
{
    /// <summary>Stands for the index in a table that has no column of indices.</summary>
    public const string AnyIndex = "";

    private readonly Dictionary<string, Heading?> headings;
    private readonly Heading? names;
    private readonly HashSet<string> withSeveralSeries;
    private readonly HashSet<string> notedOnce = [];

    /// <param name="ids">The job's indices; none for the table that defines them.</param>
    public TableByIndex(Table table, IndexIds ids, DateOnly? today)
    {
        Table = table;
        Today = today;
        var columns = table.Options.Kind.Columns;
        headings = columns.ToDictionary(column => column.Key, table.Take);
        names = Find(IndexColumns.Id) ?? Find(IndexColumns.Index);

        // The cells of a row that is too wide have shifted, so its index is unknown. Finish reports it.
        var rows = table.Rows.FindAll(row => !table.HasDefect(row));
        if (names is not null && rows.Find(row => row[names.Index].IsEmpty) is { } nameless)
            throw new InvalidJobException(nameless[names.Index].Location, "this row has no index");

        withSeveralSeries = IndexName.WithSeveralSeries(rows.Select(NameOf));
        foreach (var group in rows.GroupBy(row => names is null ? AnyIndex : ids.Match(NameOf(row), withSeveralSeries)))
            ByIndex.Add(group.Key, new IndexRows([.. group], this));

        var isNamed = names is not null;
        table.Finish([.. columns.Where(each => Find(each) is null && !(isNamed && each.Key == "index"))]);
    }

    public Table Table { get; }

    public DateOnly? Today { get; }

    /// <summary>The rows of each index, by its id, in the file's order.</summary>
    public OrderedDictionary<string, IndexRows> ByIndex { get; } = [];

    public Heading? Find(ColumnName column) => headings.GetValueOrDefault(column.Key);

    /// <summary>True if the table has another series of the row's index.</summary>
    public bool HasOtherSeries(Row row) => withSeveralSeries.Contains(NameOf(row).Name);

    /// <summary>Warns at the first place only, of something that holds for the whole table.</summary>
    public void NoteOnce(SourceLocation location, string text)
    {
        if (notedOnce.Add(text))
            Table.Note(location, text);
    }

    private IndexName NameOf(Row row) =>
        names is null ? new IndexName(AnyIndex, "") : IndexName.Of(row, names, Find(IndexColumns.Series), Table);
}
