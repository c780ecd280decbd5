using System.Globalization;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Jobs.Tables.References;

namespace CreditCluster.Jobs.Tables.NettingSets;

/// <summary>Reads <c>nettingSets</c> from a table with a row for each set.</summary>
internal sealed class NettingSetTable
{
    private readonly ObjectNode job;
    private readonly JobFacts facts;
    private readonly HashSet<string> issuerIds;
    private readonly ColumnName ownColumn;

    /// <param name="job">The job, with its issuers inlined.</param>
    public NettingSetTable(ObjectNode job, JobFacts facts)
    {
        this.job = job;
        this.facts = facts;
        issuerIds = [.. job.At("issuers").Ids()];
        ownColumn = NettingSetColumns.Own(issuerIds.Contains);
        Kind = new TableKind(
            (header, _) => header.Has(NettingSetColumns.Id) && header.Has(NettingSetColumns.Counterparty),
            "it needs the columns \"netting set\" and \"counterparty\"",
            [
                NettingSetColumns.Id, NettingSetColumns.Counterparty, NettingSetColumns.Threshold,
                NettingSetColumns.OwnThreshold, NettingSetColumns.MinimumTransfer, NettingSetColumns.MarginPeriod,
                NettingSetColumns.Confidence, NettingSetColumns.DefaultCorrelation, NettingSetColumns.DatesPerYear,
                NettingSetColumns.Dates, NettingSetColumns.Collateral, ownColumn, NettingSetColumns.Trades,
            ],
            HasTags: true);
    }

    public TableKind Kind { get; }

    public Node Read(Table table)
    {
        List<(string Key, Heading Column, Func<Cell, Heading, Node> Read)> columns = [];
        void Take(ColumnName name, Func<Cell, Heading, Node> read)
        {
            if (table.Take(name) is { } column)
                columns.Add((name.Key, column, read));
        }

        Take(NettingSetColumns.Id, (cell, _) => CellReader.Text(cell));
        Take(NettingSetColumns.Counterparty, (cell, _) => CellReader.Text(cell));
        Take(ownColumn, (cell, _) => CellReader.Text(cell));
        Take(NettingSetColumns.Dates, (cell, _) => Dates(cell, table.Cells));
        Take(NettingSetColumns.DatesPerYear, (cell, _) => DatesPerYear(cell, table.Cells));
        Take(NettingSetColumns.Confidence, table.Cells.Decimal);
        Take(NettingSetColumns.DefaultCorrelation, table.Cells.Decimal);
        var collateral = new CollateralCells(table, facts.Currencies);
        var trades = new NettedTradeCells(table, job.At("trades"), facts.Tags);
        var ids = columns[0].Column;
        var counterparties = columns[1].Column;
        table.RemoveTotals(row => IsTotal(row, ids, counterparties));

        List<Node> sets = [];
        foreach (var row in table.Rows.Where(row => !table.HasDefect(row)))
        {
            List<Member> members = [];
            foreach (var (key, column, read) in columns)
            {
                var cell = row[column.Index];
                var isName = column == ids ? !cell.IsEmpty : issuerIds.Contains(cell.Text);
                if (isName || !cell.IsBlank)
                    members.Add(Nodes.MemberOf(key, read(cell, column)));
                else if (cell.Text.Any(char.IsLetter))
                    table.Note(cell.Location, $"{cell.Display} is read as an empty cell: this row gives no \"{key}\"");
            }

            if (trades.Read(row) is { } held)
                members.Add(Nodes.MemberOf("trades", held));
            if (collateral.Read(row) is { } terms)
                members.Add(Nodes.MemberOf("collateral", terms));

            sets.Add(new ObjectNode(row.FirstWithText.Location, [.. members]));
        }

        var taken = columns.Select(column => column.Key).Concat(collateral.Keys).ToHashSet();
        var known = Kind.Columns.Select(column => column == NettingSetColumns.Trades ? trades.IdColumn : column);
        table.Finish([.. known.Where(column => !taken.Contains(column.Key) && !table.Header.Has(column))]);
        return new ListNode(table.Location, [.. sets]);
    }

    private static Node DatesPerYear(Cell cell, CellReader cells) => NettingSetColumns.FrequencyIn(cell) is { } perYear
        ? new NumberNode(cell.Location, perYear.ToString(CultureInfo.InvariantCulture))
        : cells.PlainNumber(cell);

    /// <summary>Reads a list of times. Commas part them only where no comma can be a decimal mark.</summary>
    private static Node Dates(Cell cell, CellReader cells)
    {
        const string Ambiguous = "may be one time or several: part times by spaces or bars, or write a decimal point";
        if (!cell.Text.Contains(',', StringComparison.Ordinal) || cell.Text.AsSpan().ContainsAny(' ', '|', ';'))
            return cells.Times(cell);

        var items = cell.Text.Split(',', StringSplitOptions.RemoveEmptyEntries);
        return CellReader.IsTime(cell)
            ? new UnreadableNode(cell.Location, $"{cell.Display} {Ambiguous}")
            : new ListNode(cell.Location, [.. items.Select(item => cells.Time(cell with { Text = item }))]);
    }

    /// <summary>True for a row with a label such as "Total", and with no counterparty of the job's.</summary>
    private bool IsTotal(Row row, Heading ids, Heading counterparties)
    {
        var id = row[ids.Index];
        var party = row[counterparties.Index];
        bool IsNoName(Cell cell) => cell.IsMissing || TotalRows.IsLabel(cell);
        return IsNoName(id) && IsNoName(party) && !issuerIds.Contains(party.Text) && row.Any(TotalRows.IsLabel);
    }
}
