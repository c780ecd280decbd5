using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Jobs.Tables.References;
using static CreditCluster.Jobs.Syntax.Nodes;
using static CreditCluster.Jobs.Tables.Columns.OptionQuoteColumns;
using static CreditCluster.Jobs.Tables.Indices.IndexCells;

namespace CreditCluster.Jobs.Tables.Indices;

/// <summary>Reads an index's <c>optionQuotes</c> from a table with a row for each option.</summary>
/// <param name="reference">The object in the job that names the file.</param>
internal sealed class IndexOptionTable(Fields reference, IndexIds ids)
{
    /// <summary>A larger number with no unit is more likely in percent.</summary>
    private const decimal HighestBareVolatility = 3;

    private static readonly string[] Keys = ["expiry", "maturity", "strikeBp", "strikePrice"];

    private readonly IndexMaturities maturities = new(reference);

    public IndexKeyReader Part => new(Kind, rows => rows.ReadQuotes(Keys, row => ReadQuote(row, rows)));

    private TableKind Kind => new(
        (header, _) => header.Has(Expiry)
            && IndexMaturities.AreIn(header)
            && header.Has(Volatility)
            && (header.Has(Strike) || header.Has(StrikePrice)),
        "it needs the columns \"expiry\", \"maturity\" and \"impliedVol\", and \"strikeBp\" or \"strikePrice\"",
        [
            Expiry,
            .. IndexMaturities.Columns,
            Strike,
            StrikePrice,
            StrikeType,
            Volatility,
            IndexColumns.IndexAmong(ids, "underlying ticker name id"),
            .. IndexColumns.Edition,
        ]);

    private Member[]? ReadQuote(Row row, IndexRows rows)
    {
        if (rows.At(row, Volatility) is not { } volatility)
        {
            rows.Table.Note(row[0].Location, "this option has no volatility, and is left out");
            return null;
        }

        var cells = rows.Cells;
        var unit = rows.Table.Options.Unit;
        List<Member> members =
        [
            rows.Required(row, Expiry, value => cells.Time(value.Cell)),
            maturities.Read(row, rows),
            MemberOf(Volatility.Key, Share(volatility, Volatility.Key, cells, HighestBareVolatility)),
        ];
        if (rows.At(row, Strike) is { } strike)
            members.Add(ReadStrike(strike, rows.At(row, StrikeType)?.Cell, cells, unit));

        if (rows.At(row, StrikePrice) is { } price)
            members.Add(MemberOf(StrikePrice.Key, Price(price, StrikePrice.Key, cells, unit)));

        return [.. members];
    }
}
