using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Columns;
using CreditCluster.Jobs.Tables.Indices;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Jobs.Tables.References;
using static CreditCluster.Jobs.Syntax.Nodes;
using static CreditCluster.Jobs.Tables.Trades.TradeColumns;

namespace CreditCluster.Jobs.Tables.Trades;

/// <summary>
/// Reads what is special to a table's trades on an index: the index, an option's strike, and a tranche in one cell.
/// Any thread may use it.
/// </summary>
internal sealed class IndexTrades
{
    private readonly Table table;
    private readonly IndexIds ids;
    private readonly ILookup<string, Heading> headings;
    private readonly Heading maturities;
    private readonly HashSet<string> withSeveralSeries;

    /// <param name="sources">The table's columns.</param>
    public IndexTrades(Table table, List<TradeSource> sources, IndexIds ids)
    {
        this.table = table;
        this.ids = ids;
        headings = sources.ToLookup(source => source.Column.Key, source => source.Heading);
        maturities = table.Header.Find(Maturity)!;
        var types = table.Header.Find(TradeColumns.Type)!;
        var rows = table.Rows.Where(row => IsOnIndex(Heading.Normalise(row[types.Index].Text)));
        List<IndexName?> names = [.. rows.Select(NameOf).Distinct()];
        NamesEveryIndex = !names.Contains(null);
        withSeveralSeries = IndexName.WithSeveralSeries(names.OfType<IndexName>());

        // The first match of an id settles its series, so the names are matched once in the file's order.
        foreach (var name in names.OfType<IndexName>())
            ids.Match(name, withSeveralSeries);
    }

    /// <summary>False if some trade on an index has no cell that is read as its index.</summary>
    public bool NamesEveryIndex { get; }

    /// <summary>The columns that only trades on an index have. In other jobs, their names may be tags.</summary>
    public static IEnumerable<TradeColumn> Columns(IndexIds? ids)
    {
        if (ids is null)
            return [];

        var index = IndexColumns.IndexAmong(ids, "underlying underlyingindex referenceindex") with
        {
            Fits = _ => true,
        };
        TradeColumn[] columns =
        [
            new(index, TradeCell.OfIndex, OnIndex),
            new(IndexColumns.Series, TradeCell.OfIndex, OnIndex),
            new(IndexCells.StrikePrice, TradeCell.OfIndex, IndexOption),
            new(IndexCells.StrikeType, TradeCell.OfIndex, IndexOption),
            new(IndexColumns.Tranche, TradeCell.OfIndex, IndexTranche),
        ];
        return columns.Select(column => column with { NeedsType = true });
    }

    public static bool IsOnIndex(string type) => type is IndexCds or IndexOption or IndexTranche;

    /// <summary>True for a column of all trades that has a meaning of its own for this type on an index.</summary>
    public static bool Reads(TradeSource source, string type) =>
        (source.Column.Key, type) is ("issuer", _) or ("strike", IndexOption);

    /// <summary>Adds the trade's <c>index</c>, from the column of indices or else from that of issuers.</summary>
    public void AddIndex(Row row, List<Member> members, ChunkMessages messages)
    {
        if (NameOf(row) is not { } name || (At(row, "index") ?? At(row, "issuer")) is not var (cell, _))
            return;

        members.Add(MemberOf("index", new TextNode(cell.Location, ids.Match(name, withSeveralSeries))));
        if (At(row, "issuer") is var (issuer, _) && issuer.Text != cell.Text)
            messages.Note(issuer.Location, $"{issuer.Display} is not read: this trade is on index {cell.Display}");

        const string Text = "this tenor counts from the trade date, and not from the launch of the series; " +
            "a date can give the series' own maturity";
        var maturity = row[maturities.Index];
        if (At(row, "series") is not null && Syntax.Tenor.Parse(maturity.Text) is not null)
            messages.Note(maturity.Location, Text);
    }

    /// <summary>Adds the strike, and the two ends of a tranche that is written in one cell.</summary>
    public void AddTerms(Row row, string type, List<Member> members, CellReader cells)
    {
        var unit = table.Options.Unit;
        if (type == IndexOption)
        {
            var strikeType = At(row, IndexCells.StrikeType.Key)?.Cell;
            foreach (var strike in ValuesAt(row, "strike"))
                members.Add(IndexCells.ReadStrike(strike, strikeType, cells, unit));
        }

        var key = IndexCells.StrikePrice.Key;
        if (At(row, key) is { } price)
            members.Add(MemberOf(key, IndexCells.Price(price, key, cells, unit)));

        var hasEnds = members.Exists(member => member.Key is "attachment" or "detachment");
        if (type == IndexTranche && !hasEnds && At(row, IndexColumns.Tranche.Key) is { } tranche)
            members.AddRange(IndexCells.Tranche(tranche, cells));
    }

    private IndexName? NameOf(Row row) => (At(row, "index") ?? At(row, "issuer")) is var (_, names)
        ? IndexName.Of(row, names, headings["series"].FirstOrDefault(), table)
        : null;

    private IEnumerable<ColumnCell> ValuesAt(Row row, string key) => headings[key]
        .Select(heading => new ColumnCell(row[heading.Index], heading))
        .Where(value => !value.Cell.IsMissing || (key is "index" or "issuer" && ids.Contains(value.Cell.Text)));

    private ColumnCell? At(Row row, string key) => ValuesAt(row, key).Cast<ColumnCell?>().FirstOrDefault();
}
