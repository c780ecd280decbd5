using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Columns;
using CreditCluster.Jobs.Tables.Indices;
using CreditCluster.Jobs.Tables.Issuers;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.History;

/// <summary>A column of past spreads, and what its header or the job says of all of them. Rows give the rest.</summary>
internal sealed record HistoryColumn(Heading Heading, Cell? Date = null, Cell? Name = null, Cell? Tenor = null);

/// <summary>
/// Where a history has each spread's date, issuer and tenor. A row has one spread, or else the tenors, the issuers or
/// the dates run across.
/// </summary>
internal sealed class HistoryLayout
{
    private static readonly ColumnName Date = DateColumn.Name with
    {
        Names = [.. DateColumn.Name.Names, "cobdate", "closedate", "pricedate", "tradedate", "timestamp"],
    };

    private static readonly ColumnName Id = QuoteColumns.Id with
    {
        Names = [.. QuoteColumns.Id.Names, "index", "indexname"],
    };

    /// <summary>A tenor is preferred to a maturity date, which rolls in the course of a history.</summary>
    private static readonly ColumnName Maturity =
        ColumnName.OfText("maturity", "tenor term maturity maturitydate enddate years");

    /// <summary>The columns of quotes, in the order of <see cref="QuoteType"/>.</summary>
    private static readonly ColumnName[] Prices =
    [
        QuoteColumns.Prices[0] with { Names = [.. QuoteColumns.Prices[0].Names, "compositespread"] },
        .. QuoteColumns.Prices[1..],
    ];

    private readonly Table table;
    private readonly HistoryNames names;
    private readonly Cell? tenor;

    /// <param name="tenor">The job's <c>tenor</c>, for a file that has none.</param>
    /// <param name="statedType">The job's <c>quoteType</c>.</param>
    /// <exception cref="InvalidJobException">The table is no history of spreads.</exception>
    public HistoryLayout(Table table, HistoryNames names, Cell? tenor, QuoteType? statedType)
    {
        this.table = table;
        this.names = names;
        this.tenor = tenor;
        var header = table.Header;
        Dates = table.Take(Date) ?? FindUnnamedDates(header, table.Rows.FirstOrDefault() ?? []);
        if (Dates is not null)
            table.MarkUsed(Dates);

        Ids = table.Take(Id) ?? FindUnnamedIds();
        Series = Ids is null ? null : table.Take(IndexColumns.Series);
        var hasTenorsAcross = Dates is not null && HasTenorsAcross(header, Ids is not null);
        var hasOneSpread = Dates is not null && Prices.Any(header.Has)
            && (!hasTenorsAcross || header.Has(Maturity) || tenor is not null);
        Tenors = hasTenorsAcross && !hasOneSpread ? null : table.Take(Maturity);
        Types = table.Take(QuoteColumns.Type);
        if (hasOneSpread)
            Columns = [OneSpread()];
        else if (hasTenorsAcross)
            Columns = ColumnsOfTenors();
        else
            Columns = Dates is null ? ColumnsOfDates() : ColumnsOfIssuers();

        CheckTenors(hasOwn: Tenors is not null || (hasTenorsAcross && !hasOneSpread));
        RefuseOtherQuotes(statedType ?? TypeInTitles(), table.Location);
        if (Array.Find(Columns, column => column.Heading.Index >= header.Written.Length) is { } joined)
            throw new InvalidJobException(joined.Heading.Cell.Location, "spreads need a column of their own");
    }

    /// <summary>The column of dates; null if the dates run across. The next two are null likewise.</summary>
    public Heading? Dates { get; }

    public Heading? Ids { get; }

    public Heading? Tenors { get; }

    /// <summary>The column of an index's series, which is joined to its name.</summary>
    public Heading? Series { get; }

    /// <summary>The column that says how each row is quoted.</summary>
    public Heading? Types { get; }

    public HistoryColumn[] Columns { get; }

    /// <summary>True if neither the rows nor the headers name an issuer.</summary>
    public bool IsNamedByFile => Columns is [{ Name: { } name }, ..] && name == FileName;

    /// <summary>The optional columns that the table lacks.</summary>
    public IEnumerable<ColumnName> Absent =>
        new[] { Ids is null ? Id : null, Types is null ? QuoteColumns.Type : null }.OfType<ColumnName>();

    /// <summary>The name of a curve that has no issuer column.</summary>
    private Cell? FileName => Ids is null ? table.IdFromFileName : null;

    public static TableKind KindFor(HistoryNames names) => new(
        (header, next) => IsHeader(header, next, names),
        "it needs \"date\", \"ticker\" and a column for each tenor; or \"date\", \"ticker\", \"tenor\" and " +
        "\"spread\"; or \"date\" and a column for each issuer",
        [Date, Id, IndexColumns.Series, Maturity, .. Prices, QuoteColumns.Type]);

    /// <summary>Throws for upfronts and prices, whose past moves say nothing without that day's curves.</summary>
    public static void RefuseOtherQuotes(QuoteType? type, SourceLocation location)
    {
        if (type is not (QuoteType.Upfront or QuoteType.Price))
            return;

        var quotes = type == QuoteType.Upfront ? "upfronts" : "prices";
        throw new InvalidJobException(
            location, $"these quotes are {quotes}, and a history must hold par spreads or quoted spreads");
    }

    private static bool IsHeader(Header header, Row next, HistoryNames names)
    {
        if ((header.Find(Date) ?? FindUnnamedDates(header, next)) is not { } dates)
            return header.Has(Id) && header.Headings.Count(heading => IsDate(heading.Cell)) >= 2;

        if (Prices.Any(header.Has) || HasTenorsAcross(header, header.Has(Id)))
            return true;

        var others = header.Headings.Where(heading => heading != dates && !heading.Cell.IsEmpty).ToList();
        var areNames = others.Exists(heading => names.Find(IssuersAcross.SplitHeader(heading).Id.Text) is not null);
        var isAboveDate = dates.Index < next.Length && IsDate(next[dates.Index]) && others.Count > 0;
        return !header.Has(Id) && (areNames || (isAboveDate && !others.Exists(heading => IsDate(heading.Cell))));
    }

    private static bool HasTenorsAcross(Header header, bool hasIds) => hasIds
        ? header.Headings.Any(heading => QuoteColumns.MaturityOf(heading) is not null)
        : header.Headings.Any(QuoteColumns.IsTenorHeader);

    /// <summary>True for a date in any spelling, or a spreadsheet's serial number for one.</summary>
    private static bool IsDate(Cell cell) =>
        DateText.Parse(cell.Text).IsDate || CellReader.SerialDateIn(cell) is not null;

    /// <summary>A first column that has no header and holds dates, as a data frame is saved.</summary>
    private static Heading? FindUnnamedDates(Header header, Row firstRow) =>
        header.Headings[0] is { Cell.IsEmpty: true } corner && firstRow.Length > 0 && IsDate(firstRow[0])
            ? corner
            : null;

    /// <summary>A column under an unknown header that holds ids of the job's.</summary>
    private Heading? FindUnnamedIds()
    {
        bool HoldsIds(Heading heading) => table.Rows.Select(row => row[heading.Index].Text)
            .Any(text => names.Find(text) is not null && !NumberText.Parse(text).IsNumber);

        var found = table.Header.IsSettled(Id.Key) ? null : table.Unused.Take(2).FirstOrDefault(HoldsIds);
        return found is null ? null : table.MarkUsed(found);
    }

    private HistoryColumn OneSpread()
    {
        var present = Prices.Index().Where(each => table.Header.Has(each.Item));
        var (type, name) = present.OrderBy(each => !table.Header.IsSettled(each.Item.Key)).First();
        var column = table.Take(name)!;
        RefuseOtherQuotes((QuoteType)type, column.Cell.Location);
        if (!column.IsChosen || QuoteColumns.TypeIn(column.Words) == QuoteType.Upfront)
            RefuseOtherQuotes(QuoteColumns.TypeIn(column.Words), column.Cell.Location);

        return new HistoryColumn(column, Name: FileName, Tenor: tenor);
    }

    /// <summary>Of columns that are quoted in several ways, only those of the first way are read.</summary>
    private HistoryColumn[] ColumnsOfTenors()
    {
        var columns = table.Headings
            .Where(heading => QuoteColumns.MaturityOf(heading) is not null)
            .GroupBy(heading => QuoteColumns.TypeIn(heading.Name) ?? QuoteType.ParSpread)
            .MinBy(group => group.Key)!;
        RefuseOtherQuotes(columns.Key, columns.First().Cell.Location);
        var headings = columns.Select(table.MarkUsed);
        return [.. headings.Select(each => new HistoryColumn(each, null, FileName, QuoteColumns.MaturityOf(each)))];
    }

    private HistoryColumn[] ColumnsOfDates()
    {
        var headings = table.Headings.Where(heading => IsDate(heading.Cell)).Select(table.MarkUsed);
        return [.. headings.Select(heading => new HistoryColumn(heading, heading.Cell, FileName, tenor))];
    }

    private HistoryColumn[] ColumnsOfIssuers()
    {
        if (Ids is not null)
            throw new InvalidJobException(table.Location, "no column holds spreads: \"columns\" can name a \"spread\"");

        HistoryColumn ColumnOf(Heading heading)
        {
            var (id, unit, type) = IssuersAcross.SplitHeader(table.MarkUsed(heading));
            if (names.Find(id.Text) is not null)
                RefuseOtherQuotes(type, heading.Cell.Location);

            return new HistoryColumn(heading with { Unit = unit }, Name: id, Tenor: tenor);
        }

        return [.. table.Unused.Where(heading => !heading.Cell.IsEmpty).ToList().Select(ColumnOf)];
    }

    private void CheckTenors(bool hasOwn)
    {
        if (hasOwn && tenor is { } given)
            throw DatedQuotes.HasOwnTenors(given);

        if (!hasOwn && tenor is null)
            throw new InvalidJobException(table.Location, "the file has no tenors: give \"tenor\" beside \"file\"");
    }

    /// <summary>The type of quote that the titles give, unless they or the headers speak of spreads.</summary>
    private QuoteType? TypeInTitles()
    {
        var first = Columns.FirstOrDefault()?.Heading;
        var type = QuoteColumns.TypeIn(table.Titles);

        // Vendors call any quote a price, and no true price is in basis points.
        var isSpread = $"{table.Titles} {first?.Name}".Contains("spread", StringComparison.Ordinal)
            || (type == QuoteType.Price && (first?.Unit ?? table.Options.Unit) == RateUnit.Bp);
        return isSpread ? null : type;
    }
}
