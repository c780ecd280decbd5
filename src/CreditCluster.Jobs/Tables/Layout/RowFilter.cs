using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>One condition of a job's <c>where</c>: it keeps the rows that have a wanted value in a column.</summary>
internal sealed class RowFilter
{
    private readonly Value condition;
    private readonly Table table;
    private readonly CellReader cells;
    private readonly HashSet<string> wanted;

    private RowFilter(Value condition, Heading column, Table table, CellReader cells)
    {
        this.condition = condition;
        this.table = table;
        this.cells = cells;
        Column = table.MarkLabel(column);
        var choices = condition.Node is ListNode ? condition.Items(Limits.Issuers) : [condition];
        var texts = choices.Select(choice => choice.Node is NumberNode number ? number.Text : choice.Text() ?? "");
        Func<string, SourceLocation, Cell> cellOf = table.IsVerbatim ? Cell.Verbatim : Cell.FromText;
        wanted = [.. texts.Select(text => cells.ComparisonKey(cellOf(text, default)))];
    }

    public Heading Column { get; }

    /// <summary>Removes the rows that the job's <c>where</c> does not keep.</summary>
    public static void Apply(Table table)
    {
        foreach (var filter in Of(table, table.Cells))
            filter.RemoveRows();
    }

    /// <summary>The conditions of the job's <c>where</c>. One on a column that the table lacks is reported.</summary>
    public static IEnumerable<RowFilter> Of(Table table, CellReader cells)
    {
        var where = table.Options.Where;
        if (where?.Fields()?.Self.Node is not ObjectNode conditions)
            yield break;

        var headings = table.Header.Written;
        foreach (var (key, _, node) in conditions.Members)
        {
            var condition = new Value(node, where, key);
            var name = Heading.Normalise(key);
            if (Array.Find(headings, heading => Heading.Normalise(heading.Cell.Text) == name) is { } column)
            {
                yield return new RowFilter(condition, column, table, cells);
                continue;
            }

            var advice = Spelling.Advice(key, headings.Select(heading => heading.Cell.Text));
            condition.Report($"{table.Location.File} has no such column{advice}");
        }
    }

    /// <summary>Whether a row is kept. One that is left out for an empty cell gets a warning.</summary>
    public bool Keeps(Row row)
    {
        var cell = row[Column.Index];
        var isWanted = wanted.Contains(cells.ComparisonKey(cell));
        if (cell.IsEmpty && !isWanted)
            table.Note(cell.Location, $"this row is left out, because its {Column.Display} is empty");

        return isWanted;
    }

    /// <param name="present">The column's different cells, as a message shows them.</param>
    public void ReportNoRowLeft(IReadOnlyCollection<string> present) => condition.Report(
        $"no row of {table.Location.File} is left; in this column it has {Table.FormatNames(present)}");

    private void RemoveRows()
    {
        List<string> present = [.. table.Rows.Select(row => row[Column.Index].Display).Distinct()];

        // The cells of a row that is too wide have shifted, so it stays, to be reported.
        table.Rows.RemoveAll(row => !Keeps(row) && !table.HasDefect(row));
        if (table.Rows.Count == 0 && present.Count > 0)
            ReportNoRowLeft(present);
    }
}
