using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Columns;
using CreditCluster.Jobs.Tables.Layout;
using static CreditCluster.Jobs.Syntax.Nodes;

namespace CreditCluster.Jobs.Tables.Discount;

/// <summary>Reads discount curves from a table of times and their discount factors, zero rates or par rates.</summary>
/// <param name="instrument">The job's <c>instrument</c>: that of par rates for which the table names none.</param>
internal sealed class DiscountTable(Table table, RateInstrument? instrument)
{
    private static readonly ColumnName Times =
        new("maturity", "maturity", "maturitydate", "enddate", "time", "years", "tenor", "term", "date", "t");

    private static readonly ColumnName Tenors = new("tenor", "tenor", "term");

    private static readonly ColumnName Factors =
        new("discountFactor", "discountfactor", "discountfactors", "df", "factor", "discount");

    private static readonly ColumnName ZeroRates = new("zeroRate", "zerorate", "zerorates", "zero", "spotrate");
    private static readonly ColumnName Rates = new("rate", "rate", "yield");
    private static readonly ColumnName Quotes = new("parRate", "parrate", "marketrate", "quote", "mid", "value");

    private static readonly ColumnName Types =
        new("type", "instrumenttype", "instrument", "type", "insttype", "ratetype", "product", "kind");

    private static readonly ColumnName[] InstrumentRates = [new("depositRate"), new("swapRate"), new("oisRate")];

    private readonly InterestRateCells rateCells = new(table);

    public static TableKind Kind { get; } = new(
        (header, _) => header.Has(Times)
            && (HasCurveValues(header) || ParColumns(header).Any() || (header.Has(Types) && header.Has(Quotes))),
        "it needs a column \"date\", \"tenor\" or \"time\", and a column \"discountFactor\" or \"zeroRate\", " +
        "or \"type\" and \"rate\"",
        [Tenors, Times, Factors, ZeroRates, Rates, Quotes, Types, CurrencyColumn.Name, .. InstrumentRates]);

    /// <summary>True if the header has a column of discount factors, zero rates or plain rates.</summary>
    public static bool HasCurveValues(Header header) =>
        header.Has(Factors) || header.Has(ZeroRates) || header.Has(Rates);

    /// <summary>Turns the table into one curve, or into a list of them if it has several currencies.</summary>
    /// <param name="currency">The currency beside <c>file</c>, if any. Only its rows are read.</param>
    public Node Read(string? currency, DateOnly? today)
    {
        TotalRows.Remove(table, table.Header.Find(TimesFor(table.Rows))!);
        var currencies = table.Take(CurrencyColumn.Name);
        var readRows = ChooseReader(currency, hasCurrency: currency is not null || currencies is not null);
        var groups = currencies is null ? [] : RowsByCurrency(currencies, currency);
        Node[] curves = currencies is null
            ? [new ObjectNode(table.Location, readRows(table.Rows))]
            : [.. groups.Select(rows => new ObjectNode(
                rows[0][0].Location,
                [MemberOf("currency", CurrencyColumn.Read(rows[0][currencies.Index])), .. readRows(rows)]))];
        RateTableChecks.Note(table, today);
        table.Finish(currencies is null && currency is not null ? [CurrencyColumn.Among([currency])] : []);
        return curves is [var only] ? only : new ListNode(table.Location, curves);
    }

    /// <summary>The columns that are chosen for par rates, or else those whose headers say so.</summary>
    private static IEnumerable<Heading> ParColumns(Header header)
    {
        var chosen = InstrumentRates.Append(Quotes).Select(each => header.Chosen(each.Key)).OfType<Heading>().ToList();
        return chosen.Count > 0
            ? chosen
            : header.Headings.Where(heading => !heading.IsChosen && RateInstruments.IsParHeader(heading));
    }

    private List<List<Row>> RowsByCurrency(Heading currencies, string? wanted)
    {
        if (table.Rows.Find(row => row[currencies.Index].IsMissing) is { } blank && wanted is null)
            throw new InvalidJobException(blank[currencies.Index].Location, "this row has no currency");

        string CodeOf(Row row) =>
            row[currencies.Index].IsMissing ? wanted!.ToUpperInvariant() : CurrencyColumn.CodeOf(row[currencies.Index]);

        var groups = table.Rows.GroupBy(CodeOf).OrderBy(group => group.Key, StringComparer.Ordinal).ToList();
        var kept = groups.FindAll(group => wanted?.Equals(group.Key, StringComparison.OrdinalIgnoreCase) ?? true);
        if (kept.Count == 0)
            throw new InvalidJobException(currencies.Cell.Location, "no row has the \"currency\" beside \"file\"");

        if (kept.Count < groups.Count)
            table.Note(currencies.Cell.Location, "only the rows of the \"currency\" beside \"file\" are read");

        return kept.ConvertAll(group => group.ToList());
    }

    /// <summary>Settles what the table holds, and gives the reader of one curve's rows.</summary>
    private Func<List<Row>, Member[]> ChooseReader(string? currency, bool hasCurrency)
    {
        var header = table.Header;
        var parColumns = ParColumns(header).Where(each => new UnknownColumn(each, table).HoldsAmounts).ToArray();
        var isParChosen = instrument is not null || parColumns.Any(column => column.IsChosen);
        if (!isParChosen && header.Chosen(ZeroRates.Key) is null && table.Take(Factors) is { } factors)
            return rows => [ReadPoints("discountFactors", rows, factors)];

        if (!isParChosen && table.Take(ZeroRates) is { } zeroRates)
            return rows => [ReadPoints("zeroRates", rows, zeroRates)];

        var types = TakeTypes();
        var isPar = isParChosen || types is not null || parColumns.Length > 0;
        if (!isPar && !RateInstruments.IsParTitle(table.Titles) && table.Take(Rates) is { } rates)
        {
            const string Text = "these are read as zero rates; for par rates, give \"instrument\" beside \"file\"";
            if (hasCurrency)
                table.Note(rates.Cell.Location, Text);

            return rows => [ReadPoints("zeroRates", rows, rates)];
        }

        if (parColumns.Length == 0 || header.Chosen(Rates.Key) is not null)
        {
            const string Cause = "it is not plain what the rates are: name their column in \"columns\", as " +
                "\"zeroRate\", \"depositRate\", \"swapRate\" or \"oisRate\"";
            var plain = isPar || header.Has(Rates) ? table.Take(Rates) ?? table.Take(Quotes) : null;
            parColumns = [plain ?? throw new InvalidJobException(table.Location, Cause)];
        }

        if (!hasCurrency)
        {
            throw new InvalidJobException(
                parColumns[0].Cell.Location,
                "these are par rates, whose conventions depend on the currency: give \"currency\" beside \"file\". " +
                $"If they are zero rates, give \"columns\": {{ \"zeroRate\": {parColumns[0].Cell.Display} }}");
        }

        parColumns = RateTableChecks.OfCurrency(parColumns, currency);
        Array.ForEach(parColumns, column => table.MarkUsed(column));
        return rows => ReadParRates(rows, parColumns, types);
    }

    /// <summary>The instrument type column, known by its name and any of its cells, or by its cells alone.</summary>
    private Heading? TakeTypes()
    {
        static bool IsInstrument(Cell cell) => RateInstruments.InCell(cell) is not null;

        if (table.Header.IsSettled(Types.Key))
            return table.Take(Types);

        // The letters M and D alone may be the units of tenors.
        var found = table.Unused.Select(heading => new UnknownColumn(heading, table)).FirstOrDefault(column =>
            Types.Names.Contains(column.Heading.Name)
                ? column.Any(IsInstrument)
                : column.Mostly(IsInstrument)
                    && column.Any(cell => IsInstrument(cell) && cell.Text is not ("M" or "D")));
        return found is null ? null : table.MarkUsed(found.Heading);
    }

    private Member ReadPoints(string key, List<Row> rows, Heading values)
    {
        var times = table.Take(TimesFor(rows))!;
        var hasRates = key == "zeroRates";
        List<Node> points = [];
        foreach (var row in rows.Where(row => HasValue(row, times, [values])))
        {
            var cell = row[values.Index];
            var value = hasRates ? rateCells.Read(cell, values) : table.Cells.Decimal(cell, values);
            points.Add(new ListNode(row[times.Index].Location, [table.Cells.Time(row[times.Index]), value]));
        }

        if (hasRates)
            rateCells.NoteUnitless(rows, values);

        return MemberOf(key, new ListNode(table.Location, [.. points]));
    }

    private Member[] ReadParRates(List<Row> rows, Heading[] columns, Heading? types)
    {
        var tenors = table.Take(table.Header.Has(Tenors) && !table.Header.IsSettled(Times.Key) ? Tenors : Times)!;
        var quoted = rows.FindAll(row => HasValue(row, tenors, columns));
        List<(RateInstrument Instrument, Node Point)> points = [];
        foreach (var column in columns)
        {
            rateCells.NoteUnitless(rows, column);
            var stated = new Lazy<RateInstrument>(() => InstrumentOf(column));
            foreach (var row in quoted.Where(row => !row[column.Index].IsMissing))
            {
                var time = table.Cells.Time(row[tenors.Index]);
                var tenor = time is NumberNode years ? new TextNode(years.Location, years.Text + "Y") : time;
                var point = new ListNode(time.Location, [tenor, rateCells.Read(row[column.Index], column)]);
                points.Add((types is null ? stated.Value : InstrumentOf(row[types.Index]), point));
            }
        }

        return [.. points.GroupBy(each => each.Instrument, each => each.Point)
            .Select(group => MemberOf(RateInstruments.KeyOf(group.Key), new ListNode(table.Location, [.. group])))];
    }

    private static RateInstrument InstrumentOf(Cell type) => RateInstruments.InCell(type)
        ?? throw new InvalidJobException(
            type.Location,
            $"{type.Display} is no deposit (M), swap (S) or OIS: leave such rows out with \"where\" beside \"file\"");

    private RateInstrument InstrumentOf(Heading column)
    {
        var stated = (column.IsChosen ? RateInstruments.InWords(column.Name) : null)
            ?? instrument
            ?? RateInstruments.InWords(column.Words)
            ?? RateInstruments.InWords(table.Titles);
        if (stated is null)
        {
            const string Text = "these par rates are read as those of swaps; \"instrument\" beside \"file\" can say " +
                "\"deposit\", \"swap\" or \"ois\"";
            table.Note(column.Cell.Location, Text);
        }

        return stated ?? RateInstrument.Swap;
    }

    /// <summary>False, with a warning, for a row that has no value in any of the columns.</summary>
    private bool HasValue(Row row, Heading times, Heading[] columns)
    {
        if (columns.Any(column => !row[column.Index].IsMissing))
            return true;

        var text = $"there is no value for {row[times.Index].Display}, so the curve is interpolated there";
        table.Note(row[columns[0].Index].Location, text);
        return false;
    }

    /// <summary>
    /// The time column. A "date" that changes from row to row is more exact than a tenor beside it, and is preferred.
    /// A constant "date" is the date of the curve itself.
    /// </summary>
    private ColumnName TimesFor(List<Row> rows)
    {
        if (table.Header.Chosen(Tenors.Key) is not null)
            return Tenors;

        var dates = Heading.Find(table.Headings, ["date"]);
        var datesVary = dates is not null && rows.DistinctBy(row => row[dates.Index].Text).Count() > 1;
        return datesVary ? Times with { Names = ["maturity", "maturitydate", "enddate", "date"] } : Times;
    }
}
