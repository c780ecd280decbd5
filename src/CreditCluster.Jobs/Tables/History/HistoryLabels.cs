using System.Globalization;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.History;

/// <summary>Reads the dates, names and tenors of a history as positions in its grid.</summary>
internal sealed class HistoryLabels
{
    /// <summary>Stands for a cell that cannot be read.</summary>
    public const int Invalid = -1;

    /// <summary>Stands for a name that is none of the job's.</summary>
    public const int OtherName = -2;

    private const int MonthsPerYear = 12;

    private readonly BatchedTable table;
    private readonly HistoryLayout layout;
    private readonly HistoryNames names;
    private readonly HistoryGrid grid;

    public HistoryLabels(BatchedTable table, HistoryLayout layout, HistoryNames names, HistoryGrid grid)
    {
        this.table = table;
        this.layout = layout;
        this.names = names;
        this.grid = grid;
        Cells = new CellReader(DifferentDates(), _ => false, table.Sample.Options, table.IsCommaSeparated);
    }

    /// <summary>Reads an ambiguous date in the order that the whole file's dates imply.</summary>
    public CellReader Cells { get; }

    public HashSet<string> OtherNames { get; } = [];

    public int DateOf(Cell cell) => Cells.DateOf(cell) is { } date ? grid.AddDate(date) : Invalid;

    public int NameOf(string name)
    {
        if (names.Find(name) is { } id)
            return grid.AddName(id);

        if (name.Length == 0)
            return Invalid;

        if (OtherNames.Count < Limits.Trades)
            OtherNames.Add(name);

        return OtherName;
    }

    /// <summary>Reads a tenor. Its spellings, such as 12M, 1Y and 1, are one tenor.</summary>
    public int TenorOf(Cell cell)
    {
        var node = table.Sample.Cells.Time(cell);
        var tenor = node.AsNumber() is { } years ? new Tenor(years, 'Y') : Tenor.Parse(node.AsText() ?? "");
        if (tenor is null && DateText.Parse(node.AsText() ?? "").DayFirst is { } date)
            return grid.AddTenor(node, rank: date.DayNumber);

        if (tenor is not { Years: >= 0 and <= Limits.Years } length)
            return Invalid;

        var spelling = length.Months switch
        {
            null => null,
            { } months when months % MonthsPerYear == 0 => new Tenor(months / MonthsPerYear, 'Y').ToString(),
            { } months => new Tenor(months, 'M').ToString(),
        };
        Node spelt = spelling is null
            ? new NumberNode(cell.Location, length.Years.ToString(CultureInfo.InvariantCulture))
            : new TextNode(cell.Location, spelling);
        return grid.AddTenor(spelt, length.Years);
    }

    public void RefuseDate(Cell cell)
    {
        var problems = table.Sample.Options.Problems;
        if (!DateText.Parse(cell.Text).IsDate && !DateText.IsInstant(cell.Text))
            table.Sample.Report(cell, cell.IsEmpty ? "this row has no date" : $"{cell.Display} is no date");
        else if (Cells.Time(cell) is UnreadableNode { Cause: { } cause })
            table.Sample.Report(cell, cause);
        else
            problems.CountAgain();
    }

    public void RefuseTenor(Cell cell) => table.Sample.Report(
        cell, cell.IsEmpty ? "this row has no tenor" : $"{cell.Display} is no tenor, such as 5Y");

    /// <summary>Reads the whole file for each different text of a date.</summary>
    private IEnumerable<Row> DifferentDates()
    {
        List<Cell> dates = [.. layout.Columns.Select(column => column.Date).OfType<Cell>()];
        if (layout.Dates is { } column)
        {
            bool Keep(Row row)
            {
                if (dates.Count < Limits.Trades)
                    dates.Add(row[column.Index]);

                return true;
            }

            var cache = new CellCache<bool>(table.Sample.Header, [column], Keep);
            foreach (var row in table.Batches().SelectMany(rows => rows))
                cache.Of(row);
        }

        yield return [.. dates];
    }
}
