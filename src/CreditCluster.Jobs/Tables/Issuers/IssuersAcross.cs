using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Columns;
using CreditCluster.Jobs.Tables.Discount;
using CreditCluster.Jobs.Tables.Layout;
using static CreditCluster.Jobs.Tables.Issuers.QuoteColumns;

namespace CreditCluster.Jobs.Tables.Issuers;

/// <summary>The layout of CDS quotes that has a column for each issuer, and tenors or dates down the side.</summary>
/// <param name="facts">The labelled rows that give an issuer's other keys.</param>
internal sealed class IssuersAcross(QuoteKeys keys, ColumnName[] facts)
{
    public bool IsHeader(Header header, Row nextRow)
    {
        var headings = header.Headings;
        var labelIndex = LabelIndex(header, nextRow);
        if (labelIndex < 0 || labelIndex >= Math.Min(headings.Length, nextRow.Length))
            return false;

        var label = nextRow[labelIndex];
        var corner = headings[labelIndex];
        var isCorner = corner.Cell.IsEmpty
            || new[] { Maturity, DateColumn.Name, Id }.Any(column => column.Names.Contains(corner.Name))
            || TypeIn(corner.Words) is not null;
        return (CellReader.IsTime(label) || FactOf(label) is not null)
            && isCorner
            && !header.Has(Prices[0])
            && !(header.Has(Maturity) && DiscountTable.HasCurveValues(header))
            && IssuerColumns(header, corner, nextRow).Any();
    }

    /// <summary>The key that a row's label such as "Recovery" or "Coupon (bp)" stands for, if any.</summary>
    public string? FactOf(Cell label)
    {
        var heading = Heading.Of(label, index: 0);
        return facts.Append(Coupon)
            .FirstOrDefault(fact => fact.Names.Contains(heading.Name) || fact.IsSynonym?.Invoke(heading) == true)?.Key;
    }

    public List<IssuerEntry> Read(Table table)
    {
        var corner = table.MarkUsed(table.Headings[LabelIndex(table.Header, table.Rows[0])]);
        Cell LabelOf(Row row) => row[corner.Index];

        table.RemoveTotals(row => TotalRows.IsLabel(LabelOf(row)));
        var factRows = table.Rows.Where(row => FactOf(LabelOf(row)) is not null).ToLookup(row => FactOf(LabelOf(row))!);
        foreach (var rows in factRows.Where(rows => rows.Count() > 1))
            table.Report(LabelOf(rows.Last()), $"there is a row for the {rows.Key} already");

        var quoteRows = table.Rows.FindAll(row => FactOf(LabelOf(row)) is null);
        if (keys.Tenor is not null)
            quoteRows = DatedQuotes.OfToday(quoteRows, LabelOf, table, keys);
        else if (corner.Name is not ("maturity" or "maturitydate" or "enddate"))
            DatedQuotes.RefuseAsCurve(quoteRows.Select(LabelOf), table, keys.Today);

        var plainType = TypeIn(corner.Words) ?? keys.TypeFor(table);
        var issuerColumns = IssuerColumns(table.Header, corner, table.Rows[0]).ToList();
        if (!table.IsVerbatim && issuerColumns is [_, _, .., var last] && TotalRows.IsBareLabel(last.Cell))
            issuerColumns.Remove(last);

        return [.. issuerColumns.Select(table.MarkUsed).Select(ReadColumn)];

        IssuerEntry ReadColumn(Heading heading)
        {
            var (id, unit, type) = SplitHeader(heading);
            var column = heading with { Unit = unit };

            // The unit of a recovery or a coupon comes from the label of its row.
            ColumnCell CellOf(Row row) => new(row[column.Index], Heading.Of(LabelOf(row), corner.Index));

            var coupon = factRows[Coupon.Key].Select(row => (ColumnCell?)CellOf(row)).FirstOrDefault();
            var quoteType = type ?? plainType;
            if (coupon is { Cell.IsMissing: false } && (type ?? TypeIn(corner.Words) ?? keys.StatedType(table)) is null)
                table.Cells.RefuseOnce(coupon.Value.Cell, $"is a coupon beside plain spreads: {QuoteKeys.TypeRemedy}");

            var quotes = quoteRows.Select(row => new QuoteEntry(
                keys.Tenor ?? LabelOf(row), new ColumnCell(row[column.Index], column), quoteType, coupon));
            var given = factRows.Where(rows => rows.Key != Coupon.Key).Select(rows => (rows.Key, CellOf(rows.First())));
            return new IssuerEntry(id, [.. quotes], [.. given], Row: [], IsWholeCurve: true);
        }
    }

    private static IEnumerable<Heading> IssuerColumns(Header header, Heading corner, Row firstRow)
    {
        var hasLabelsFirst = corner.Index == firstRow.IndexOfText();
        return header.Headings
            .Skip(hasLabelsFirst ? corner.Index : 0)
            .Where(heading => heading != corner && !heading.Cell.IsEmpty && !Maturity.Names.Contains(heading.Name));
    }

    /// <summary>The column of tenors or dates: the first with a value, or a named one that follows numbers.</summary>
    private static int LabelIndex(Header header, Row firstRow)
    {
        var first = firstRow.IndexOfText();
        if (first < 0 || header.Has(Id) || header.Find(Maturity) is not { } named)
            return first;

        var before = header.Headings.Zip(firstRow).Take(named.Index).ToList();
        var areQuotes = before.TrueForAll(each => each.Second.IsMissing
            || (IsIssuer(each.First) && NumberText.Parse(each.Second.Text).IsNumber));
        return areQuotes ? Math.Max(first, named.Index) : first;

        static bool IsIssuer(Heading heading) => !heading.Cell.IsEmpty && !Maturity.Names.Contains(heading.Name);
    }

    /// <summary>
    /// Splits a header such as "NORDLYS (bp)" into an issuer's id and a unit. Only a unit in brackets counts, because
    /// an issuer may well be called BP. The brackets may instead say how the issuer is quoted.
    /// </summary>
    public static (Cell Id, RateUnit? Unit, QuoteType? Type) SplitHeader(Heading heading)
    {
        var cell = heading.Cell;
        var bracket = cell.Text.LastIndexOfAny(['(', '[']);
        QuoteType? named = TypeIn(heading.Words) == QuoteType.QuotedSpread ? QuoteType.QuotedSpread : null;
        if (bracket <= 0)
            return (cell, null, named);

        // The brackets hold only a unit if, put after a dummy name, they leave that name unchanged.
        var rest = Heading.Of(cell with { Text = "x" + cell.Text[bracket..] }, index: 0).Name[1..];
        var type = TypeInCell(cell with { Text = rest });
        return rest.Length == 0 || type is not null
            ? (cell with { Text = cell.Text[..bracket].TrimEnd() }, heading.Unit, type ?? named)
            : (cell, null, named);
    }
}
