using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;
using static CreditCluster.Jobs.Syntax.Nodes;

namespace CreditCluster.Jobs.Tables.Indices;

/// <summary>The rows of a table that belong to one index.</summary>
internal sealed class IndexRows(Row[] rows, TableByIndex source)
{
    public Row[] Rows => rows;

    public TableByIndex Source => source;

    public Table Table => source.Table;

    public CellReader Cells => source.Table.Cells;

    public SourceLocation Location => rows[0][0].Location;

    /// <summary>A row's cell; null if the table has no such column, or the cell has no value.</summary>
    public ColumnCell? At(Row row, ColumnName column) =>
        source.Find(column) is { } heading && row[heading.Index] is { IsMissing: false } cell
            ? new ColumnCell(cell, heading)
            : null;

    /// <summary>The cells of a column that have a value.</summary>
    public IEnumerable<ColumnCell> ValuesOf(ColumnName column) =>
        rows.Select(row => At(row, column)).OfType<ColumnCell>();

    /// <summary>Reads a cell that a row must have, as a member named by the column's key.</summary>
    public Member Required(Row row, ColumnName column, Func<ColumnCell, Node> read)
    {
        if (At(row, column) is { } value)
            return MemberOf(column.Key, read(value));

        var location = row[source.Find(column)?.Index ?? 0].Location;
        return MemberOf(column.Key, new UnreadableNode(location, $"this row has no {column.Key}"));
    }

    /// <summary>Reads a cell that a row must have as a share, such as a recovery or a correlation.</summary>
    public Member RequiredShare(Row row, ColumnName column) =>
        Required(row, column, value => IndexCells.Share(value, column.Key, Cells));

    /// <summary>Reads a value on which all the rows must agree; null if none gives it.</summary>
    public Node? Common(ColumnName column, Func<ColumnCell, Node> read)
    {
        (Cell Cell, Node Node)? first = null;
        foreach (var value in ValuesOf(column))
        {
            var node = read(value);
            if (node is UnreadableNode)
                return node;

            first ??= (value.Cell, node);
            if (first.Value.Node.Content() == node.Content())
                continue;

            var earlier = first.Value.Cell;
            return new UnreadableNode(
                value.Cell.Location,
                $"one index has {value.Cell.Display} under {value.Column.Display} here, and {earlier.Display} on " +
                $"{earlier.Location.LineName}: choose with \"where\" beside \"file\", " +
                "or join several columns into its id with \"columns\"");
        }

        return first?.Node;
    }

    /// <summary>The fault, if the rows differ in one of the columns, as two versions or two days do.</summary>
    public UnreadableNode? FindMixture(params ColumnName[] columns) => columns
        .Select(column => Common(column, value => new TextNode(default, Cells.ComparisonKey(value.Cell))))
        .OfType<UnreadableNode>()
        .FirstOrDefault();

    /// <summary>Reads the rows as a list of quotes of one series, one version and one day.</summary>
    /// <param name="keys">The members that tell one quote from another. An exact repeat counts once.</param>
    /// <param name="read">Gives a row's members; null, after a warning, for a row that is left out.</param>
    public Node ReadQuotes(string[] keys, Func<Row, Member[]?> read)
    {
        if (FindMixture(IndexColumns.Edition) is { } mixture)
            return mixture;

        NoteOtherDay();
        List<Node> quotes = [];
        Dictionary<string, (Row Row, Node Quote)> seen = [];
        foreach (var row in rows)
        {
            if (read(row) is not { } members)
                continue;

            var quote = new ObjectNode(row[0].Location, members);
            var identity = string.Join('|', keys.Select(key => quote.At(key)?.Content()));
            if (Array.Exists(members, member => member.Value is UnreadableNode) || seen.TryAdd(identity, (row, quote)))
                quotes.Add(quote);
            else if (seen[identity].Quote.Content() == quote.Content())
                Table.Note(quote.Location, "this quote is a repeat, and counts once");
            else
                return Conflict(seen[identity].Row, row);
        }

        return new ListNode(Location, [.. quotes]);
    }

    /// <summary>The fault of two rows that give one thing different values, with what tells them apart.</summary>
    public UnreadableNode Conflict(Row first, Row second)
    {
        List<string> differing = [.. Table.Unused
            .Where(column => first[column.Index].Text != second[column.Index].Text)
            .Select(column => column.Display)];
        var remedy = differing.Count == 0
            ? "remove one"
            : $"they differ in {Table.FormatNames(differing)}, so choose with \"where\" beside \"file\"";
        return new UnreadableNode(second[0].Location, $"this row contradicts {first[0].Location.LineName}: {remedy}");
    }

    private void NoteOtherDay()
    {
        if (source.Today is not { } today || At(rows[0], IndexColumns.Date) is not var (day, _))
            return;

        var valuationDate = DateText.Iso(today);
        var text = $"these quotes are of {day.Display}, and the valuation date is {valuationDate}";
        if (Cells.ComparisonKey(day) != valuationDate)
            source.NoteOnce(day.Location, text);
    }
}
