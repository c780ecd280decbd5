using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Columns;
using CreditCluster.Jobs.Tables.Layout;
using static CreditCluster.Jobs.Syntax.Nodes;

namespace CreditCluster.Jobs.Tables.Trades;

/// <summary>A key of a trade, and the column of one table that gives it.</summary>
internal sealed record TradeSource(TradeColumn Column, Heading Heading)
{
    /// <summary>
    /// True if the column is read only for the types of trade that have its key. Under one of our own names, a value
    /// for any other type is a mistake, which is left for the job's reader to report.
    /// </summary>
    public bool IsSelective { get; } = Column.Key is "tenor" or "tradeDate"
        || (!Column.Name.Names.Contains(Heading.Name) && Column.Holds is not (TradeCell.Side or TradeCell.Notional));

    public AmountHeader Amounts { get; } = Column.Holds == TradeCell.Notional ? AmountHeader.Of(Heading) : default;
}

/// <summary>Turns the rows of one chunk of a table into trades. An empty cell leaves its key out.</summary>
/// <param name="sources">The table's columns. The maturity comes before the trade date and the start.</param>
/// <param name="indexTrades">Null unless the table has trades on an index.</param>
internal sealed class TradeRows(
    Table table,
    TradeSource[] sources,
    (string Name, Heading Heading)[] tags,
    IndexTrades? indexTrades,
    LongIn? longIn,
    DateOnly? today,
    ChunkMessages messages)
{
    private readonly CellReader cells = table.Cells.ForChunk(messages);
    private readonly Heading types = table.Header.Find(TradeColumns.Type)!;
    private readonly Heading maturities = table.Header.Find(TradeColumns.Maturity)!;
    private readonly Heading? currencies = Array.Find(sources, each => each.Column.Key == "currency")?.Heading;
    private readonly List<Member> members = [];

    /// <param name="defect">What is wrong with the row as a whole, if anything.</param>
    public ObjectNode Read(Row row, (SourceLocation Location, string Cause)? defect)
    {
        members.Clear();
        var type = Heading.Normalise(row[types.Index].Text);
        var onIndex = IndexTrades.IsOnIndex(type) ? indexTrades : null;
        foreach (var source in sources)
        {
            if (source.Column.Holds == TradeCell.OfIndex || (onIndex is not null && IndexTrades.Reads(source, type)))
                continue;

            // The cells of a row that is too wide have shifted, so they could be faulted for anything.
            if (defect is null || source.Column.Key is "id" or "type" or "issuer")
                ReadCell(row, source, type);
        }

        if (defect is var (location, cause))
            members.Add(MemberOf("maturity", new UnreadableNode(location, cause)));

        onIndex?.AddIndex(row, members, messages);
        if (defect is null)
            onIndex?.AddTerms(row, type, members, cells);

        if (type == "cdsoption")
            NestKnockOut();

        NoteDoubleNegative();

        if (tags.Length > 0)
            AddTags(row);

        return new ObjectNode(row[0].Location, [.. members]) { Defects = defect is { } only ? [only] : [] };
    }

    private static bool IsSwap(string type) => type is not ("bond" or "cdsoption" or TradeColumns.IndexOption);

    private void ReadCell(Row row, TradeSource source, string type)
    {
        var (column, heading) = source;
        var cell = row[heading.Index];
        if (column.Key == "tradeDate" && !column.AppliesTo(type) && HasTenor(row) && !cell.IsEmpty)
        {
            messages.Note(
                cell.Location, "this is no swap, so its tenor counts from the valuation date and not from here");
        }

        if (source.IsSelective && !column.IsReadFor(type))
            return;

        // An index option's trade date also settles which defaults it covers.
        if (column.Key == "tradeDate" && !HasTenor(row) && type != TradeColumns.IndexOption)
            return;

        if (cell.IsEmpty || (column.Holds == TradeCell.Currency && cell.IsMissing))
        {
            if (column.Default is not null && column.AppliesTo(type) && !IsGivenElsewhere(row, column))
                messages.Note(cell.Location, $"this {column.Key} is empty, so it is {column.Default}");

            return;
        }

        const string Running = "so it is valued as one that is running";
        if (column.Key == "start" && cells.DateOf(cell) <= today && cells.DateOf(row[maturities.Index]) is not null)
            messages.Note(cell.Location, $"this trade started on {cell.Display}, {Running}");
        else if (column.Holds == TradeCell.Rate)
            AddRate(cell, source, type);
        else if (column.Holds == TradeCell.Side)
            AddSide(cell, heading, type);
        else if (column.Holds == TradeCell.Notional)
            AddNotional(row, source);
        else if (column.Holds == TradeCell.Frequency)
            AddFrequency(cell, type);
        else
            members.Add(MemberOf(column.Key, ValueOf(cell, source)));
    }

    private Node ValueOf(Cell cell, TradeSource source) => source.Column.Holds switch
    {
        TradeCell.Word => CellReader.Word(cell),
        TradeCell.Number => cells.PlainNumber(cell),
        TradeCell.Fraction => cells.Decimal(cell, source.Heading),
        TradeCell.Flag => CellReader.Flag(cell),
        TradeCell.Time => cells.Time(cell),
        TradeCell.Times => cells.Times(cell),
        TradeCell.IssuerIds => CellReader.Texts(cell, CellLists.BasketIds(cell)),
        TradeCell.Right => Sides.ReadRight(cell),
        TradeCell.Currency => CurrencyColumn.Read(cell),
        _ => CellReader.Text(cell),
    };

    private bool HasTenor(Row row) => Tenor.Parse(row[maturities.Index].Text) is not null;

    private bool IsGivenElsewhere(Row row, TradeColumn column) =>
        Array.Exists(sources, other => other.Column.Key == column.Key && !row[other.Heading.Index].IsEmpty);

    private void AddRate(Cell cell, TradeSource source, string type)
    {
        var key = source.Column.Key;
        if ((key, type) is ("coupon", "bond") or ("strike", "recoverylock"))
        {
            members.Add(MemberOf(key, cells.Fraction(cell, source.Heading)));
            if (type == "bond")
                NoteHighCoupon(cell, source.Heading);

            return;
        }

        var keyInBasisPoints = key switch
        {
            "coupon" => "couponBp",
            "knockOut" => key,
            _ => key + "Bp",
        };
        members.Add(MemberOf(keyInBasisPoints, cells.Rate(cell, source.Heading, RateUnit.Bp)));
    }

    /// <summary>A coupon of 0.875 with no unit is a decimal, but was far more likely meant in percent.</summary>
    private void NoteHighCoupon(Cell cell, Heading heading)
    {
        const decimal HighestUsualCoupon = 0.2m;
        var text = NumberText.Parse(cell.Text);
        var isDecimal = (text.Unit ?? heading.Unit) is null && table.Options.Unit != RateUnit.Percent;
        if (isDecimal && (text.WithPoint ?? text.WithComma) is > HighestUsualCoupon and <= 1)
            messages.Note(cell.Location, $"the coupon {cell.Display} is read as a decimal; if it is in percent, add %");
    }

    /// <summary>A blotter gives a side for every trade. Anything but a swap that is bought is simply held.</summary>
    private void AddSide(Cell cell, Heading heading, string type)
    {
        var side = Sides.Read(cell, heading, IsSwap(type), longIn, cells);
        var isIndexSwap = type is TradeColumns.IndexCds or TradeColumns.IndexTranche;
        if (type is "cds" or TradeColumns.ConstantMaturity || isIndexSwap || side.AsText() != "buyer")
            members.Add(MemberOf("side", side));
    }

    private void AddNotional(Row row, TradeSource source)
    {
        const string UnknownScale = "can be in thousands or in millions: write \"k\" or \"mm\" in this header";
        var cell = row[source.Heading.Index];
        var amount = source.Amounts.Scale is { } scale
            ? cells.PlainNumber(cell, scale)
            : cells.RefuseOnce(source.Heading.Cell, UnknownScale);
        if (source.Amounts.Currency is { } currency)
        {
            // The amount may have been converted for a report, so the trade must be in the header's currency.
            if (currencies is null || row[currencies.Index].IsMissing)
            {
                members.Add(MemberOf("currency", new TextNode(cell.Location, currency)));
            }
            else if (CurrencyColumn.CodeOf(row[currencies.Index]) != currency)
            {
                var cause = $"{source.Heading.Display} is not in this trade's currency: " +
                    "name the trade's own notional in \"columns\"";
                amount = new UnreadableNode(cell.Location, cause);
            }
        }

        members.Add(MemberOf("notional", amount));
    }

    /// <summary>Some blotters mark a sale twice, by its side and by its sign. In a job the two cancel.</summary>
    private void NoteDoubleNegative()
    {
        const string Text = "this notional is negative and the trade is sold, so it is valued as one that is bought";
        var negative = members.Find(member => member is { Key: "notional", Value: NumberNode { Text: ['-', ..] } });
        if (negative.Key is not null && members.Exists(each => each.Key == "side" && each.Value.AsText() == "seller"))
            messages.Note(negative.Location, Text);
    }

    private void AddFrequency(Cell cell, string type)
    {
        var key = type == "bond" ? "couponsPerYear" : "premium";
        var count = TradeColumns.PaymentsPerYear(cell);
        if (members.Exists(member => member.Key == key) || (key, count) is ("premium", 4))
            return;

        Node value = (key, count) switch
        {
            ("couponsPerYear", not null) => cells.PlainNumber(cell with { Text = $"{count}" }),
            (_, 1) => new TextNode(cell.Location, "annual"),
            (_, 2) => new TextNode(cell.Location, "semiannual"),
            _ => CellReader.Word(cell),
        };
        members.Add(MemberOf(key, value));
    }

    /// <summary>Makes the two columns of a barrier into the one object that a job has for it.</summary>
    private void NestKnockOut()
    {
        static bool IsPart(Member member) => member.Key is "knockOut" or "knockOutDates";

        var parts = members.FindAll(IsPart)
            .ConvertAll(part => part with { Key = part.Key == "knockOut" ? "spreadBp" : "dates" });
        if (members.RemoveAll(IsPart) > 0)
            members.Add(MemberOf("knockOut", new ObjectNode(parts[0].Location, [.. parts])));
    }

    private void AddTags(Row row)
    {
        List<Member> given = new(tags.Length);
        foreach (var (name, heading) in tags)
        {
            if (!row[heading.Index].IsEmpty)
                given.Add(MemberOf(name, CellReader.Text(row[heading.Index])));
        }

        if (given.Count > 0)
            members.Add(MemberOf("tags", new ObjectNode(given[0].Location, [.. given])));
    }
}
