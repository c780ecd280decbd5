using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Columns;
using CreditCluster.Jobs.Tables.Issuers;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Jobs.Tables.References;
using CreditCluster.Work;
using static CreditCluster.Jobs.Syntax.Nodes;

namespace CreditCluster.Jobs.Tables.Indices;

/// <summary>
/// Reads an index's coupon, recovery, currency and size from the rows of its quotes, and checks the index against
/// what else those rows say.
/// </summary>
/// <param name="isWritten">
/// True if the job gives the index's keys for it alone, so that the file must agree with them. Keys beside the file of
/// all indices only fill its gaps.
/// </param>
internal sealed class IndexTerms(IndexRows rows, bool isWritten)
{
    /// <summary>Half of the third decimal place, to which a factor may be rounded.</summary>
    private const decimal FactorTolerance = 0.0005m;

    private static readonly ColumnName Size = ColumnName.OfFigures("size", "size indexsize namesatlaunch") with
    {
        MayBe = column => column.HoldsAmounts && column.Says("names|constituents|entities"),
    };

    private static readonly ColumnName Factor = ColumnName.OfFigures("factor", "factor indexfactor") with
    {
        MayBe = column => column.HoldsAmounts && column.Says("factor") && !column.Says("discount"),
    };

    private readonly List<(SourceLocation Location, string Cause)> defects = [];

    public static ColumnName[] Columns(JobFacts job) =>
        [QuoteColumns.Coupon, QuoteColumns.Recovery, CurrencyColumn.Among(job.Currencies), Size, Factor];

    /// <summary>The index with the terms that its rows give.</summary>
    public ObjectNode Complete(ObjectNode index)
    {
        // Rows of several versions have been refused, and would only disagree again.
        if (index.At("quotes") is UnreadableNode)
            return index;

        var cells = rows.Cells;
        (string Key, ColumnName Column, Func<ColumnCell, Node> Read)[] terms =
        [
            ("couponBp", QuoteColumns.Coupon, value => cells.Rate(value.Cell, value.Column, RateUnit.Bp)),
            ("recovery", QuoteColumns.Recovery, value => IndexCells.Share(value, "recovery", cells)),
            ("currency", CurrencyColumn.Name, value => CurrencyColumn.Read(value.Cell)),
            ("size", Size, value => cells.PlainNumber(value.Cell)),
        ];
        foreach (var (key, column, read) in terms)
            index = WithTerm(index, key, column, rows.Common(column, read));

        CheckFactor(index);
        NoteDoubtfulCoupon(index);
        return index with { Defects = [.. index.Defects, .. defects] };
    }

    private static string NameOf(ObjectNode index) => $"index {Spelling.Quote(index.At("id").AsText() ?? "")}";

    private static bool AreEqual(Node first, Node second) => first.AsNumber() is { } number
        ? number == second.AsNumber()
        : first.Content().Equals(second.Content(), StringComparison.OrdinalIgnoreCase);

    private ObjectNode WithTerm(ObjectNode index, string key, ColumnName column, Node? own)
    {
        var given = index.At(key);
        if (own is null)
        {
            if (given is null && key != "couponBp" && rows.Source.Find(column) is { } empty)
                rows.Table.Note(rows.Rows[0][empty.Index].Location, $"{NameOf(index)} has the default {key}");

            return index;
        }

        if (given is not null && own is not UnreadableNode)
        {
            if (AreEqual(own, given))
                return index;

            var remedy = $"remove one, or give \"columns\": {{ \"{column.Key}\": null }}";
            if (isWritten)
                defects.Add((own.Location, $"this is not the \"{key}\" that the job gives {NameOf(index)}: {remedy}"));
            else
                rows.Table.Note(own.Location, $"{NameOf(index)} has this {column.Key}, not the one beside \"file\"");
        }

        return index with { Members = [.. index.Members.Where(member => member.Key != key), MemberOf(key, own)] };
    }

    /// <summary>A factor is no key of an index, but follows from its defaults, which must therefore match it.</summary>
    private void CheckFactor(ObjectNode index)
    {
        if (index.At("defaults") is not (null or ListNode))
            return;

        var defaults = (index.At("defaults") as ListNode)?.Items.Length ?? 0;
        var stated = rows.Common(Factor, value => IndexCells.Share(value, Factor.Key, rows.Cells));
        if (stated is UnreadableNode { Cause: { } cause })
            defects.Add((stated.Location, cause));

        if (stated is null && defaults == 0)
            NoteLaterVersion(index);

        if (stated.AsNumber() is not { } factor)
            return;

        var size = index.At("size").AsNumber() ?? (index.At("constituents") as ListNode)?.Items.Length + defaults;
        const string Remedy = "give its \"defaults\" and \"size\", or \"columns\": { \"factor\": null }";
        var name = $"{NameOf(index)} has the factor {stated!.Content()}";
        if (defaults == 0 && factor != 1)
            defects.Add((stated!.Location, $"{name}, but no defaults: {Remedy}"));
        else if (size >= 1 && Math.Abs(1 - defaults / size.Value - factor) > FactorTolerance)
            defects.Add((stated!.Location, $"{name}, but {defaults} of its {size} names have defaulted: {Remedy}"));
    }

    private void NoteLaterVersion(ObjectNode index)
    {
        const string Text = "is a later version, which usually follows a default, but has no \"defaults\"";
        var version = rows.At(rows.Rows[0], IndexColumns.Version)?.Cell;
        if (version is { } cell && NumberText.Parse(cell.Text.TrimStart('V', 'v')).WithPoint > 1)
            rows.Table.Note(cell.Location, $"{NameOf(index)} {Text}, so its factor is 1");
    }

    /// <summary>
    /// An index is above par exactly when its spread is below its coupon. A row that says otherwise shows that one
    /// coupon has been given to indices that have different ones.
    /// </summary>
    private void NoteDoubtfulCoupon(ObjectNode index)
    {
        const decimal RoundingInBp = 2;
        const decimal RoundingInPoints = 0.02m;
        if (index.At("couponBp").AsNumber() is not { } coupon || coupon < 0)
            return;

        foreach (var row in rows.Rows)
        {
            var spread = Plainly(rows.At(row, IndexQuoteTable.Spread), rows.Table.Options.Unit, RateUnit.Bp);
            var price = Plainly(rows.At(row, IndexQuoteTable.Price), RateUnit.Percent, RateUnit.Percent);
            var areBothHigh = spread - RoundingInBp > coupon && price > 100 + RoundingInPoints;
            var areBothLow = spread + RoundingInBp < coupon && price < 100 - RoundingInPoints;
            if (price >= IndexCells.LowestPrice && (areBothHigh || areBothLow))
            {
                var text = $"this price and spread cannot both hold at the coupon of {NameOf(index)}: check it";
                rows.Table.Note(row[0].Location, text);
                return;
            }
        }
    }

    /// <summary>A cell's figure if it can be read in one way only; otherwise null, without a report.</summary>
    private decimal? Plainly(ColumnCell? value, RateUnit? otherwise, RateUnit wanted)
    {
        if (value is not { } given || (IndexCells.UnitOf(given) ?? otherwise) is not { } unit)
            return null;

        var silent = rows.Cells.ForChunk(new ChunkMessages());
        return silent.Rate(given.Cell, unit, wanted, remedy: "").AsNumber();
    }
}
