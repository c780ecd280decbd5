using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Issuers;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Jobs.Tables.References;
using static CreditCluster.Jobs.Syntax.Nodes;
using static CreditCluster.Jobs.Tables.Indices.IndexColumns;

namespace CreditCluster.Jobs.Tables.Indices;

/// <summary>
/// Reads an index's <c>trancheQuotes</c> and its <c>baseCorrelations</c>, from tables with a row for each tranche.
/// Both lists are put in order of seniority.
/// </summary>
internal static class TrancheTables
{
    private const string Synonyms = "underlying ticker name id";

    private static readonly ColumnName Spread =
        ColumnName.OfFigures("spread", "spread parspread tranchespread midspread spreadmid tranchespreadmid");

    private static readonly ColumnName Upfront = ColumnName.OfFigures(
        "upfront", "upfront pointsupfront trancheupfront upfrontmid midupfront trancheupfrontmid puf") with
    {
        MayBe = column => column.HoldsAmounts && column.Says(@"up ?front|\buf\b"),
    };

    private static readonly ColumnName Correlation =
        ColumnName.OfFigures("correlation", "basecorrelation basecorrelations basecorr correlation corr");

    /// <param name="reference">The object in the job that names the file.</param>
    public static IndexKeyReader Quotes(Fields reference, IndexIds ids)
    {
        var maturities = new IndexMaturities(reference);
        var coupon = reference.Optional("couponBp")?.Node;
        var kind = new TableKind(
            (header, _) => IndexMaturities.AreIn(header)
                && ((header.Has(Attachment) && header.Has(Detachment)) || HasTranches(header))
                && (header.Has(Spread) || header.Has(Upfront)),
            "it needs the columns \"maturity\", \"attachment\" and \"detachment\", and \"spread\" or \"upfront\"",
            [
                .. IndexMaturities.Columns, Attachment, Detachment, Tranche, Spread, QuoteColumns.Coupon, Upfront,
                IndexAmong(ids, Synonyms), .. Edition,
            ]);

        Node Read(IndexRows rows)
        {
            Member[]? ReadQuote(Row row) => ReadPremium(row, rows, coupon) is { } premium
                ? [maturities.Read(row, rows), .. ReadEnds(row, rows, Attachment, Detachment), .. premium]
                : null;

            var quotes = rows.ReadQuotes(["maturity", "attachment", "detachment"], ReadQuote);
            return quotes is ListNode list ? list with { Items = [.. BySeniority(list)] } : quotes;
        }

        return new IndexKeyReader(kind, Read);
    }

    public static IndexKeyReader BaseCorrelations(IndexIds ids)
    {
        var kind = new TableKind(
            (header, _) => header.Has(Correlation) && (header.Has(Detachment) || HasTranches(header)),
            "it needs the columns \"detachment\" and \"correlation\"",
            [
                Detachment, Tranche, Correlation, IndexMaturities.Maturity, IndexMaturities.Term,
                IndexAmong(ids, Synonyms), .. Edition,
            ]);
        return new IndexKeyReader(kind, ReadCorrelations);
    }

    private static bool HasTranches(Header header) =>
        header.Has(Tranche) || Array.Exists(header.Headings, heading => Tranche.IsSynonym!(heading));

    private static IEnumerable<Node> BySeniority(ListNode quotes) => quotes.Items
        .GroupBy(quote => quote.At("maturity")?.Content())
        .SelectMany(ofOneMaturity => ofOneMaturity.OrderBy(quote => quote.At("detachment").AsNumber()));

    /// <summary>Reads the given ends of a tranche, from their own columns or else from one cell for both.</summary>
    private static IEnumerable<Member> ReadEnds(Row row, IndexRows rows, params ColumnName[] ends) =>
        ends.Any(end => rows.At(row, end) is null) && rows.At(row, Tranche) is { } tranche
            ? IndexCells.Tranche(tranche, rows.Cells).Where(member => ends.Any(end => end.Key == member.Key))
            : ends.Select(end => rows.RequiredShare(row, end));

    /// <summary>Reads an upfront with its coupon or, if the row has no upfront, a par spread.</summary>
    /// <param name="givenCoupon">The <c>couponBp</c> beside <c>file</c>, if any.</param>
    private static Member[]? ReadPremium(Row row, IndexRows rows, Node? givenCoupon)
    {
        Node? InBasisPoints(ColumnName column) =>
            rows.At(row, column) is var (cell, heading) ? rows.Cells.Rate(cell, heading, RateUnit.Bp) : null;

        if (rows.At(row, Upfront) is not var (upfrontCell, upfronts))
            return InBasisPoints(Spread) is { } spread ? [MemberOf("spreadBp", spread)] : Unquoted(row, rows);

        const string UnitRemedy = "write 2.5%, or call the column \"upfrontPercent\"";
        var upfront = rows.Cells.Rate(upfrontCell, upfronts.Unit, RateUnit.Percent, UnitRemedy);
        var coupon = InBasisPoints(QuoteColumns.Coupon);

        // With no upfront to pay, a running spread and a par spread are the same.
        if (coupon is null && upfront.AsNumber() == 0 && InBasisPoints(Spread) is { } parSpread)
            return [MemberOf("spreadBp", parSpread)];

        const string NoCoupon = "this upfront means nothing without its coupon: give a column \"coupon\", " +
            "which \"columns\" can name, or \"couponBp\" beside \"file\"";
        coupon ??= givenCoupon ?? new UnreadableNode(upfrontCell.Location, NoCoupon);
        if (rows.At(row, Spread) is var (unread, _))
            rows.Source.NoteOnce(unread.Location, "where a row has an upfront, that is read and not its spread");

        return [MemberOf("couponBp", coupon), MemberOf("upfrontPercent", upfront)];
    }

    /// <summary>A row with no figure is left out. A coupon alone may be a par spread, and is refused.</summary>
    private static Member[]? Unquoted(Row row, IndexRows rows)
    {
        const string Cause = "this coupon has no upfront: write 0 if it is a par spread, or remove the row";
        if (rows.At(row, QuoteColumns.Coupon) is var (coupon, _))
            return [MemberOf("spreadBp", new UnreadableNode(coupon.Location, Cause))];

        rows.Table.Note(row[0].Location, "this tranche has no spread and no upfront, and is left out");
        return null;
    }

    private static Node ReadCorrelations(IndexRows rows)
    {
        Member[]? ReadPoint(Row row)
        {
            if (rows.At(row, Correlation) is not null)
                return [.. ReadEnds(row, rows, Detachment), rows.RequiredShare(row, Correlation)];

            rows.Table.Note(row[0].Location, "this row has no correlation, and is left out");
            return null;
        }

        static ListNode Pair(Node point) => new(point.Location, [point.At("detachment")!, point.At("correlation")!]);

        // An index has one curve of base correlations, for all maturities.
        var mixture = rows.FindMixture(IndexMaturities.Maturity, IndexMaturities.Term);
        var points = mixture ?? rows.ReadQuotes(["detachment"], ReadPoint);
        return points is ListNode list ? list with { Items = [.. BySeniority(list).Select(Pair)] } : points;
    }
}
