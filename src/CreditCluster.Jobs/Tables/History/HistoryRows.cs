using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Columns;
using CreditCluster.Jobs.Tables.Issuers;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Work;
using static CreditCluster.Jobs.Tables.History.HistoryLabels;

namespace CreditCluster.Jobs.Tables.History;

/// <summary>Reads every row of a history into its grid.</summary>
internal sealed class HistoryRows
{
    /// <summary>Reading ends after this many faults, since a long file may repeat one in every row.</summary>
    private const int MaxFaults = 20;

    private readonly BatchedTable table;
    private readonly Table sample;
    private readonly Problems problems;
    private readonly HistoryLayout layout;
    private readonly HistoryGrid grid;
    private readonly HistoryLabels labels;
    private readonly HistorySpreads spreads;
    private readonly BatchedTableFilter[] filters;
    private readonly CellCache<int>? dates;
    private readonly CellCache<int>? names;
    private readonly CellCache<int>? tenors;
    private readonly CellCache<bool>? types;

    /// <summary>The columns, such as a tier, in which different curves of one name differ.</summary>
    private readonly Heading[] curveKeys;

    private readonly CellCache<string>? curves;

    /// <summary>For each name, the curve of its first row; null once another curve has been warned of.</summary>
    private readonly Dictionary<int, string?> firstCurves = [];

    /// <summary>What each column's header says. A column has null for what the rows say.</summary>
    private readonly (int? Date, int? Name, int? Tenor)[] columns;

    private readonly int problemsBefore;

    public HistoryRows(BatchedTable table, HistoryLayout layout, HistoryLabels labels, HistoryGrid grid)
    {
        this.table = table;
        this.layout = layout;
        this.labels = labels;
        this.grid = grid;
        sample = table.Sample;
        problems = sample.Options.Problems;
        problemsBefore = problems.Count;
        spreads = new HistorySpreads(table, [.. layout.Columns.Select(column => column.Heading)]);
        var conditions = RowFilter.Of(sample, labels.Cells).ToList();
        filters = [.. conditions.Select(condition => new BatchedTableFilter(condition, sample.Header))];
        dates = Cache(row => labels.DateOf(row[layout.Dates!.Index]), layout.Dates);
        names = Cache(row => labels.NameOf(NameIn(row)), layout.Ids, layout.Series);
        tenors = Cache(row => labels.TenorOf(row[layout.Tenors!.Index]), layout.Tenors);
        types = Cache(row => CheckType(row[layout.Types!.Index]), layout.Types);

        var joined = sample.Header.Added.SelectMany(sources => sources);
        var chosen = conditions.Select(condition => condition.Column).Concat(joined);
        curveKeys = [.. sample.Unused.Except(chosen).Where(heading => QuoteColumns.CurveKeys.Contains(heading.Name))];
        curves = Cache(row => string.Join(' ', curveKeys.Select(key => row[key.Index].Display)), curveKeys);
        columns = Array.ConvertAll(layout.Columns, ReadHeader);
    }

    private bool HasTooManyFaults => problems.Count - problemsBefore >= MaxFaults;

    /// <summary>Reads the rows; false if there is a fault.</summary>
    public bool Read()
    {
        if (problems.Count > problemsBefore)
            return false;

        foreach (var rows in table.Batches())
        {
            var plain = spreads.ReadPlain(rows);
            for (var row = 0; row < rows.Length; row++)
            {
                if (table.HoldsData(rows[row]) && IsKept(rows[row]))
                    Read(rows[row], plain.AsSpan(row * columns.Length, columns.Length));

                if (HasTooManyFaults)
                    return false;
            }
        }

        foreach (var filter in filters)
            filter.Finish();

        return problems.Count == problemsBefore;
    }

    private CellCache<T>? Cache<T>(Func<Row, T> read, params Heading?[] headings) =>
        headings is [not null, ..] ? new CellCache<T>(sample.Header, headings.OfType<Heading>(), read) : null;

    private string NameIn(Row row) => IndexName.Of(row, layout.Ids!, layout.Series, sample).Id;

    private (int? Date, int? Name, int? Tenor) ReadHeader(HistoryColumn column)
    {
        int? date = column.Date is { } dateCell ? labels.DateOf(dateCell) : null;
        int? tenor = column.Tenor is { } tenorCell ? labels.TenorOf(tenorCell) : null;
        if (date == Invalid)
            labels.RefuseDate(column.Date!.Value);
        if (tenor == Invalid)
            labels.RefuseTenor(column.Tenor!.Value);

        return (date, column.Name is { } name ? labels.NameOf(name.Text) : null, tenor);
    }

    private bool CheckType(Cell cell)
    {
        var type = QuoteColumns.TypeInCell(cell);
        HistoryLayout.RefuseOtherQuotes(type, cell.Location);
        if (type is null && !cell.IsMissing)
            sample.Report(cell, $"{cell.Display} is no par spread or quoted spread");

        return true;
    }

    private bool IsKept(Row row)
    {
        foreach (var filter in filters)
        {
            if (!filter.Keeps(row))
                return false;
        }

        return true;
    }

    private void Read(Row row, ReadOnlySpan<double> plain)
    {
        var rowDate = dates?.Of(row) ?? 0;
        var rowName = names?.Of(row) ?? 0;
        var isOther = rowName == OtherName;
        var rowTenor = isOther ? 0 : tenors?.Of(row) ?? 0;
        if (rowDate == Invalid || rowName == Invalid || rowTenor == Invalid)
        {
            if (!isOther)
                RefuseRow(RowShapes.Complete(row, sample.Header), rowDate, rowName);

            return;
        }

        if (!isOther)
            CheckKind(row, rowName);

        var line = row.Line;
        var hasRepeat = false;
        for (var column = 0; column < plain.Length; column++)
        {
            var date = columns[column].Date ?? rowDate;
            var name = columns[column].Name ?? rowName;
            var tenor = columns[column].Tenor ?? rowTenor;
            var spread = plain[column];
            if (double.IsNaN(spread))
                spread = ReadCell(row, layout.Columns[column].Heading, isWanted: name >= 0);

            if (spread != 0)
                grid.MarkQuoted(date);

            var earlierLine = name < 0 ? 0 : grid.Add(date, name, tenor, spread, line);
            if (earlierLine == 0 || hasRepeat)
                continue;

            hasRepeat = true;
            RefuseRepeat(row, date, name, tenor, earlierLine);
        }
    }

    /// <summary>Reads a spread that is no plain number. For another name's, it only tells a gap from NaN.</summary>
    private double ReadCell(Row row, Heading column, bool isWanted)
    {
        var cell = row[column.Index];
        if (isWanted && !HasTooManyFaults)
            return spreads.ReadCell(cell, column);

        return cell.IsMissing || cell.Text is "0" ? 0 : double.NaN;
    }

    /// <summary>Checks how a row is quoted, and warns if it is of another curve than its name's first row.</summary>
    private void CheckKind(Row row, int name)
    {
        types?.Of(row);
        if (names is null || curves?.Of(row) is not { } curve || firstCurves.TryAdd(name, curve))
            return;

        if (firstCurves[name] is not { } first || first.Equals(curve, StringComparison.OrdinalIgnoreCase))
            return;

        firstCurves[name] = null;
        var id = Spelling.Quote(grid.Names.GetAt(name).Key);
        sample.Note(row[0].Location, $"{id} is {curve} here and {first} above, and both are taken for one curve");
    }

    private void RefuseRow(Row row, int date, int name)
    {
        var mayBeTotal = !sample.IsVerbatim && (date == Invalid || name < 0);
        if (mayBeTotal && row.Where(TotalRows.IsLabel).Cast<Cell?>().FirstOrDefault() is { } label)
            sample.Note(label.Location, $"the row {label.Display} is taken for a row of totals, and left out");
        else if (date == Invalid)
            labels.RefuseDate(row[layout.Dates!.Index]);
        else if (name == Invalid)
            sample.Report(row[layout.Ids!.Index], "this row has no issuer");
        else
            labels.RefuseTenor(row[layout.Tenors!.Index]);
    }

    private void RefuseRepeat(Row row, int date, int name, int tenor, int earlierLine)
    {
        var id = Spelling.Quote(grid.Names.GetAt(name).Key);
        var day = DateText.Iso(grid.Dates.GetAt(date).Key);
        var earlier = row[0].Location with { Line = earlierLine };
        var where = earlierLine == row.Line ? "in two columns" : $"here and on {earlier.LineName}";
        var remedy = curveKeys.Length == 0
            ? "remove one"
            : $"if they differ in {Table.FormatNames([.. curveKeys.Select(key => key.Display)])}, choose with " +
                "\"where\" beside \"file\", or join several columns into the id with \"columns\"";
        sample.Report(row[0], $"{id} has the date {day} twice for {grid.Tenors.GetAt(tenor).Key}, {where}: {remedy}");
    }
}
