using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Columns;
using CreditCluster.Jobs.Tables.Layout;
using static CreditCluster.Jobs.Tables.Issuers.QuoteColumns;

namespace CreditCluster.Jobs.Tables.Issuers;

/// <summary>
/// Recognises and reads the three layouts of a table of CDS quotes: a row for each issuer, a row for each quote, and a
/// column for each issuer. Markit's composites have a row for each issuer, with further columns.
/// </summary>
/// <param name="facts">The columns, or the labelled rows, that give an issuer's other keys.</param>
internal sealed class QuoteLayouts(QuoteKeys keys, ColumnName[] facts)
{
    private readonly IssuersAcross across = new(keys, facts);

    public TableKind Kind => new(
        (header, next) => HasRowPerQuote(header) || HasRowPerIssuer(header) || across.IsHeader(header, next),
        "it needs \"ticker\" and a column for each tenor; or \"ticker\", \"tenor\" and \"spread\"; " +
        "or \"tenor\" and a column for each issuer",
        [Id, Maturity, DateColumn.Name, .. Prices, Coupon, QuoteColumns.Type, .. facts]);

    /// <summary>The optional columns that the table that was read lacks.</summary>
    public List<ColumnName> Absent { get; } = [];

    public List<IssuerEntry> Read(Table table)
    {
        if (HasRowPerQuote(table.Header))
            return ReadRowPerQuote(table);

        return HasRowPerIssuer(table.Header) ? ReadRowPerIssuer(table) : across.Read(table);
    }

    private static bool HasRowPerIssuer(Header header)
    {
        var headings = header.Headings;
        if (header.Has(Id))
            return headings.Any(heading => MaturityOf(heading) is not null);

        // Without a known name for the ids, two tenors are needed, so that a title with a date in it is no header.
        return headings.Count(IsTenorHeader) >= 2 && (MaturityOf(headings[0]) is null || IsTenorHeader(headings[0]));
    }

    private static ColumnCell? CellAt(Row row, Heading? column) =>
        column is null ? null : new ColumnCell(row[column.Index], column);

    private bool HasRowPerQuote(Header header)
    {
        var hasMaturity = header.Has(Maturity) || keys.Tenor is not null;
        var isNamed = header.Has(Id) && (header.Has(Prices[0]) || header.Has(Prices[(int)QuoteType.Upfront]));
        return hasMaturity && (isNamed || (Prices.Any(header.Has) && !HasRowPerIssuer(header)));
    }

    /// <summary>Takes the columns of the issuers' other keys, and gives the reader of a row's cells in them.</summary>
    private Func<Row, (string, ColumnCell)[]> TakeFacts(Table table)
    {
        List<(string Key, Heading Column)> found = [];
        foreach (var fact in facts)
        {
            var isBlankWeight = fact.Key == Weight.Key && !table.Unused.Contains(table.Header.Find(fact));
            if (!isBlankWeight && table.Take(fact) is { } column)
                found.Add((fact.Key, column));
            else
                Absent.Add(fact);
        }

        return row => [.. found.Select(each => (each.Key, new ColumnCell(row[each.Column.Index], each.Column)))];
    }

    private Heading? TakeCoupons(Table table)
    {
        var coupons = table.Take(Coupon);
        if (coupons is null)
            Absent.Add(Coupon);

        return coupons;
    }

    /// <summary>Takes a column of quote types, and gives the reader of a row's type where a header has none.</summary>
    private Func<Row, QuoteType> TakeTypes(Table table)
    {
        var otherwise = keys.TypeFor(table);
        if (table.Take(QuoteColumns.Type) is not { } types)
        {
            var hasOtherUse = table.Header.Has(Prices[(int)QuoteType.Upfront]);
            if (keys.StatedType(table) is null && !hasOtherUse && table.Header.Find(Coupon) is { } coupons)
                table.Note(coupons.Cell.Location, $"the spreads are read as par spreads: {QuoteKeys.TypeRemedy}");

            Absent.Add(QuoteColumns.Type);
            return _ => otherwise;
        }

        return row =>
        {
            var cell = row[types.Index];
            if (cell.IsMissing)
                table.Note(cell.Location, $"this quote type is empty, so it is {Work.Names.Of(otherwise)}");
            else if (TypeInCell(cell) is null)
                table.AddDefect(row, cell, "is no par spread, quoted spread, upfront or price");

            return TypeInCell(cell) ?? otherwise;
        };
    }

    private List<IssuerEntry> ReadRowPerQuote(Table table)
    {
        var ids = table.Take(Id);
        var maturities = TakeMaturities(table);
        var hasCoupons = keys.HasCoupon || table.Header.Has(Coupon);

        // Beside par spreads, a column that needs a coupon is only a further description if there is no coupon.
        var present = Prices.Index().Where(each => table.Header.Has(each.Item)).ToList();
        var prices = present
            .OrderBy(each => !table.Header.IsSettled(each.Item.Key))
            .Where((each, rank) => rank == 0 || hasCoupons || each.Index == (int)QuoteType.Upfront)
            .Select(each => (Type: (QuoteType)each.Index, Column: table.Take(each.Item)!))
            .ToList();
        if (maturities is null && ids is not null)
        {
            table.RemoveTotals(row => row[ids.Index].IsEmpty && TotalRows.HasLabelOrOnlyNumbers(row));
            IssuerTotals.Remove(table, ids, [.. prices.Select(each => each.Column)]);
        }
        else
        {
            TotalRows.Remove(table, maturities ?? prices[0].Column);
        }

        if (ids is null)
            Absent.Add(Id);

        // A column that is chosen as "spread" may still say in its own header that it holds quoted spreads.
        var spreads = prices.Find(each => each.Type == QuoteType.ParSpread).Column;
        var named = spreads is null ? QuoteType.ParSpread : TypeIn(spreads.Words);
        var plainType = named is null ? TakeTypes(table) : _ => named.Value;
        var coupons = new Lazy<Heading?>(() => TakeCoupons(table));
        var factsOf = TakeFacts(table);
        var fileId = table.IdFromFileName;
        bool IsQuoted(Row row, Heading column) => !row[column.Index].IsMissing;

        if (table.Rows.Find(row => prices.Count(each => IsQuoted(row, each.Column)) > 1) is { } doubled)
        {
            var first = prices.Find(each => IsQuoted(doubled, each.Column)).Column;
            table.Note(doubled[first.Index].Location, $"where a row has several quotes, its {first.Display} is used");
        }

        return table.Rows.ConvertAll(row =>
        {
            var (stated, column) = prices.FirstOrDefault(each => IsQuoted(row, each.Column), prices[0]);
            var type = stated == QuoteType.ParSpread ? plainType(row) : stated;
            var coupon = type == QuoteType.ParSpread ? null : CellAt(row, coupons.Value);
            var maturity = maturities is null ? keys.Tenor!.Value : row[maturities.Index];
            var quote = new QuoteEntry(maturity, CellAt(row, column)!.Value, type, coupon);
            var id = ids is null ? fileId : row[ids.Index];
            return new IssuerEntry(id, [quote], factsOf(row), row, IsWholeCurve: false);
        });
    }

    /// <summary>The column of maturities; null if <c>tenor</c> stands for it, and only today's rows are left.</summary>
    private Heading? TakeMaturities(Table table)
    {
        var isDate = table.Header.Find(Maturity) is null or { Name: "date" };
        if (keys.Tenor is null)
        {
            var maturities = table.Take(Maturity)!;
            if (isDate)
                DatedQuotes.RefuseAsCurve(table.Rows.Select(row => row[maturities.Index]), table, keys.Today);

            return maturities;
        }

        if (!isDate)
            throw DatedQuotes.HasOwnTenors(keys.Tenor.Value);

        if (table.Take(DateColumn.Name) is { } dates)
        {
            var kept = DatedQuotes.OfToday(table.Rows, row => row[dates.Index], table, keys).ToHashSet();
            table.Rows.RemoveAll(row => !kept.Contains(row));
        }

        return null;
    }

    private List<IssuerEntry> ReadRowPerIssuer(Table table)
    {
        var ids = table.Take(Id) ?? TakeFirstColumnAsIds(table);
        var tenorColumns = table.Headings.Where(heading => MaturityOf(heading) is not null).ToList();
        if (keys.Tenor is null)
            DatedQuotes.RefuseAsCurve(tenorColumns.Select(column => MaturityOf(column)!.Value), table, keys.Today);
        else
            tenorColumns = DatedQuotes.OfToday(tenorColumns, column => MaturityOf(column)!.Value, table, keys);

        // Of columns that are quoted in several ways, only those of the first way are read.
        var prices = tenorColumns
            .GroupBy(column => TypeIn(column.Name) ?? QuoteType.ParSpread)
            .MinBy(group => group.Key)!
            .Select(table.MarkUsed)
            .Select(column => (Column: column, Maturity: keys.Tenor ?? MaturityOf(column)!.Value))
            .ToArray();
        var stated = Array.ConvertAll(prices, each => TypeIn(each.Column.Name));
        if (ids is not null)
            IssuerTotals.Remove(table, ids, [.. prices.Select(each => each.Column)]);

        var plainType = stated.Contains(null) ? TakeTypes(table) : _ => QuoteType.ParSpread;
        var coupons = new Lazy<Heading?>(() => TakeCoupons(table));
        var factsOf = TakeFacts(table);
        var fileId = table.IdFromFileName;
        return table.Rows.ConvertAll(row =>
        {
            var rowType = plainType(row);
            var quotes = prices.Select((each, index) =>
            {
                var type = stated[index] ?? rowType;
                var coupon = type == QuoteType.ParSpread ? null : CellAt(row, coupons.Value);
                return new QuoteEntry(each.Maturity, CellAt(row, each.Column)!.Value, type, coupon);
            });
            var id = ids is null ? fileId : row[ids.Index];
            return new IssuerEntry(id, [.. quotes], factsOf(row), row, IsWholeCurve: true);
        });
    }

    /// <summary>The first column, unless it is known to hold something other than ids.</summary>
    private Heading? TakeFirstColumnAsIds(Table table)
    {
        var first = table.Headings[0];
        var isKnown = IsTenorHeader(first)
            || DateColumn.Name.Names.Contains(first.Name)
            || across.FactOf(first.Cell) is not null;
        if (!isKnown && !table.Header.IsSettled(Id.Key))
            return table.MarkUsed(first);

        Absent.Add(Id);
        return null;
    }
}
