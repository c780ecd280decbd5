using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Jobs.Tables.References;
using static CreditCluster.Jobs.Syntax.Nodes;

namespace CreditCluster.Jobs.Tables.Indices;

/// <summary>The figure that is read from a row of index quotes that has both.</summary>
internal enum IndexQuoteType
{
    Spread,
    Price,
}

/// <summary>Reads an index's <c>quotes</c> from a table with a row for each index and term.</summary>
/// <param name="reference">The object in the job that names the file.</param>
internal sealed class IndexQuoteTable(Fields reference, JobFacts job, IndexIds ids)
{
    private readonly IndexQuoteType? chosen = reference.Optional("quote")?.Choice<IndexQuoteType>();
    private readonly IndexMaturities maturities = new(reference);

    public static ColumnName Spread { get; } = ColumnName.OfFigures(
        "spread", "spread compositespread quotedspread conventionalspread convspread midspread spreadmid indexspread");

    public static ColumnName Price { get; } =
        ColumnName.OfFigures("price", "price compositeprice cleanprice midprice pricemid quotedprice indexprice");

    public IndexKeyReader Part => new(Kind, rows => rows.ReadQuotes(["maturity"], row => ReadQuote(row, rows)));

    private TableKind Kind => new(
        (header, _) => IndexMaturities.AreIn(header) && (header.Has(Spread) || header.Has(Price)),
        "it needs a column \"maturity\" or \"term\", and a column \"spread\" or \"price\"",
        [
            IndexColumns.Id,
            IndexColumns.IndexAmong(ids) with
            {
                Names = ["index", "indexname", "name", "ticker", "indexticker", "indexfamily", "family", "indexid"],
            },
            .. IndexColumns.Edition,
            .. IndexMaturities.Columns,
            Spread,
            Price,
            .. IndexTerms.Columns(job),
        ]);

    private Member[]? ReadQuote(Row row, IndexRows rows)
    {
        var spread = rows.At(row, Spread);
        var price = rows.At(row, Price);
        if ((spread ?? price) is not var (cell, _))
        {
            rows.Table.Note(row[0].Location, "this row has no spread and no price, and is left out");
            return null;
        }

        const string Both = "where a row has both, its spread is read and not its price; " +
            "\"quote\" beside \"file\" chooses \"spread\" or \"price\"";
        var readsPrice = spread is null || (price is not null && chosen == IndexQuoteType.Price);
        if (chosen is null && spread is not null && price is not null)
            rows.Source.NoteOnce(cell.Location, Both);
        else if (chosen == IndexQuoteType.Spread && readsPrice)
            rows.Table.Note(cell.Location, "this row has no spread, so its price is read");
        else if (chosen == IndexQuoteType.Price && !readsPrice)
            rows.Table.Note(cell.Location, "this row has no price, so its spread is read");

        var figure = readsPrice
            ? MemberOf("price", IndexCells.Price(price!.Value, Price.Key, rows.Cells, rows.Table.Options.Unit))
            : MemberOf("spreadBp", rows.Cells.Rate(spread!.Value.Cell, spread.Value.Column, RateUnit.Bp));
        return [maturities.Read(row, rows), figure];
    }
}
