using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;
using static CreditCluster.Jobs.Syntax.Nodes;

namespace CreditCluster.Jobs.Tables.Issuers;

/// <summary>The keys beside <c>file</c> that say what a table's quotes are. Reads quotes by them.</summary>
internal sealed class QuoteKeys(Fields reference)
{
    public const string TypeRemedy = "\"quoteType\" beside \"file\" says \"parSpread\" or \"quotedSpread\"";

    private readonly Node? coupon = ReadCoupon(reference.Optional("couponBp"));
    private readonly QuoteType? type = reference.Optional("quoteType")?.Choice<QuoteType>();
    private bool isCouponUsed;

    /// <summary>The maturity of every quote in a table that names none.</summary>
    public Cell? Tenor { get; } = ReadTenor(reference.Optional("tenor"));

    public DateOnly? Today => reference.Self.Today;

    public bool HasCoupon => coupon is not null;

    /// <summary>How the figures are quoted where their own header does not say.</summary>
    public QuoteType TypeFor(Table table) => StatedType(table) ?? QuoteType.ParSpread;

    /// <summary>The type of quote that the job or the table's titles give, if any.</summary>
    public QuoteType? StatedType(Table table)
    {
        // A title may describe other columns too, so it makes upfronts only of figures that have a coupon.
        var titled = QuoteColumns.TypeIn(table.Titles);
        if (HasCoupon)
            return type ?? (IsPlain(titled, table) ? titled : QuoteType.QuotedSpread);

        return type ?? (titled == QuoteType.QuotedSpread ? titled : null);
    }

    /// <summary>Reads one quote, as an object whose first member is the maturity.</summary>
    public ObjectNode Read(QuoteEntry quote, Table table)
    {
        var cells = table.Cells;
        var (cell, column) = quote.Price;
        var maturity = MemberOf("maturity", cells.Time(quote.Maturity));
        if (quote.Type == QuoteType.ParSpread)
        {
            var spread = cells.Rate(cell, column, RateUnit.Bp);
            return new ObjectNode(cell.Location, [maturity, MemberOf("spreadBp", spread)]);
        }

        // A file's spreads and upfronts are seldom in one unit, so the job's "unit" applies to spreads only.
        const string Remedy = "write 2.5%, or call the column \"upfrontPercent\"";
        var price = quote.Type switch
        {
            QuoteType.QuotedSpread => MemberOf("quotedSpreadBp", cells.Rate(cell, column, RateUnit.Bp)),
            QuoteType.Upfront => MemberOf("upfrontPercent", cells.Rate(cell, column.Unit, RateUnit.Percent, Remedy)),
            _ => MemberOf("price", cells.Rate(cell, column.Unit ?? RateUnit.Percent, RateUnit.Percent, remedy: "")),
        };
        return new ObjectNode(cell.Location, [maturity, MemberOf("couponBp", CouponOf(quote, table)), price]);
    }

    /// <summary>Warns of a <c>couponBp</c> that no quote has needed.</summary>
    public void Finish(Table table)
    {
        if (coupon is not null && !isCouponUsed)
            table.Note(coupon.Location, "\"couponBp\" has no effect: each quote is a par spread, or has its coupon");
    }

    /// <summary>True if the titles name par spreads, or name upfronts and no spreads.</summary>
    private static bool IsPlain(QuoteType? titled, Table table) => titled == QuoteType.ParSpread
        || (titled == QuoteType.Upfront && !table.Titles.Contains("spread", StringComparison.Ordinal));

    private static Node? ReadCoupon(Value? value) =>
        value is null || double.IsNaN(value.Number(Bounds.BasisPoints)) ? null : value.Node;

    public static Cell? ReadTenor(Value? value)
    {
        if (value is null)
            return null;

        var text = value.Node is NumberNode years ? years.Text : value.Text();
        var cell = new Cell(text ?? "", value.Node.Location);
        return text is null || CellReader.IsTime(cell) ? cell : value.Refuse<Cell?>("a tenor such as \"5Y\"", null);
    }

    private Node CouponOf(QuoteEntry quote, Table table)
    {
        if (quote.Coupon is ({ IsMissing: false } cell, var column))
            return table.Cells.Rate(cell, column, RateUnit.Bp);

        if (coupon is not null)
        {
            isCouponUsed = true;
            if (quote.Coupon is var (blank, _))
                table.Note(blank.Location, "this coupon is empty, so it is the \"couponBp\" beside \"file\"");

            return coupon;
        }

        const string Cause = "means nothing without its coupon: give \"couponBp\" beside \"file\"";
        if (quote.Coupon is var (empty, _))
            return new UnreadableNode(empty.Location, $"this coupon is empty, and the quote {Cause}");

        var noun = quote.Type switch
        {
            QuoteType.QuotedSpread => "a quoted spread",
            QuoteType.Upfront => "an upfront",
            _ => "a price",
        };
        return table.Cells.RefuseOnce(
            quote.Price.Cell,
            $"is {noun}, which {Cause}, or a column \"coupon\", which \"columns\" can name; " +
            "\"quoteType\" can say what plain spreads are");
    }
}
