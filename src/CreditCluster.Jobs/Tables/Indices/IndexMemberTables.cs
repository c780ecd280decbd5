using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Issuers;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Jobs.Tables.References;

namespace CreditCluster.Jobs.Tables.Indices;

/// <summary>Reads an index's <c>constituents</c> and <c>defaults</c>, from tables with a row for each name.</summary>
internal static class IndexMemberTables
{
    /// <summary>Equal weights are rounded to add up to 100%, as 0.833% and 0.834% are among 120 names.</summary>
    private const decimal WeightTolerance = 0.002m;

    private static readonly ColumnName Issuer =
        new("issuer", [.. QuoteColumns.Id.Names, "constituent", "constituents", "entityname"]) { IsText = true };

    private static readonly ColumnName Weight = ColumnName.OfFigures("weight", "weight weighting indexweight") with
    {
        MayBe = QuoteColumns.Weight.MayBe,
    };

    private static readonly ColumnName DefaultDate = ColumnName.OfText(
        "date", "defaultdate eventdeterminationdate crediteventdate eventdate date");

    private static readonly ColumnName Recovery = QuoteColumns.Recovery with
    {
        Names = ["auctionrecovery", "finalrecovery", .. QuoteColumns.Recovery.Names],
    };

    public static IndexKeyReader Constituents(IndexIds ids)
    {
        var kind = new TableKind(
            (header, next) => header.Has(Issuer) && (header.Written.Length > 1 || IsOneName(next)),
            "it needs a column \"issuer\"",
            [Issuer, IndexColumns.IndexAmong(ids), .. IndexColumns.Edition, Weight]);
        return new IndexKeyReader(kind with { IsList = true }, ReadConstituents);
    }

    public static IndexKeyReader Defaults(IndexIds ids)
    {
        var kind = new TableKind(
            (header, _) => header.Has(DefaultDate) && header.Has(Recovery),
            "it needs the columns \"date\" and \"recovery\"",
            [DefaultDate, Recovery, Issuer, IndexColumns.IndexAmong(ids), IndexColumns.Series]);
        return new IndexKeyReader(kind, ReadDefaults);
    }

    /// <summary>False for a row of several cells, however it is split: a lone word above it is a title.</summary>
    private static bool IsOneName(Row row) =>
        row.Length == 0 || (row.Length == 1 && !row[0].Text.AsSpan().ContainsAny(",;\t|"));

    private static Node ReadConstituents(IndexRows rows)
    {
        if ((rows.FindMixture(IndexColumns.Edition) ?? FindUnequalWeight(rows)) is { } fault)
            return fault;

        List<Node> issuers = [];
        HashSet<string> seen = [];
        var names = rows.Source.Find(Issuer)!;
        foreach (var cell in rows.Rows.Select(row => row[names.Index]))
        {
            if (cell.IsEmpty)
                issuers.Add(new UnreadableNode(cell.Location, "this row has no issuer"));
            else if (seen.Add(cell.Text))
                issuers.Add(CellReader.Text(cell));
            else
                rows.Table.Note(cell.Location, $"the constituent {cell.Display} is a repeat, and counts once");
        }

        return new ListNode(rows.Location, [.. issuers]);
    }

    private static Node? FindUnequalWeight(IndexRows rows)
    {
        if (!rows.ValuesOf(Weight).Any())
            return null;

        Node WeightOf(Row row) => rows.Required(row, Weight, each => rows.Cells.Decimal(each.Cell, each.Column)).Value;
        var weights = Array.ConvertAll(rows.Rows, WeightOf);
        if (Array.Find(weights, weight => weight is UnreadableNode) is { } unreadable)
            return unreadable;

        var usual = weights.CountBy(weight => weight.AsNumber() ?? 0).MaxBy(count => count.Value).Key;
        const string Cause = "this weight is not that of the other names, and an index is equally weighted; " +
            "a name that has defaulted belongs under \"defaults\"";
        bool IsUnequal(Node weight) => Math.Abs((weight.AsNumber() ?? 0) - usual) > WeightTolerance * Math.Abs(usual);
        return Array.Find(weights, IsUnequal) is { } other ? new UnreadableNode(other.Location, Cause) : null;
    }

    /// <summary>Two names may default on one day with one recovery, so only a name shows a repeat.</summary>
    private static Node ReadDefaults(IndexRows rows)
    {
        if (rows.FindMixture(IndexColumns.Series) is { } mixture)
            return mixture;

        List<Node> defaults = [];
        Dictionary<string, (Row Row, Node Default)> byName = [];
        foreach (var row in rows.Rows)
        {
            var date = rows.Required(row, DefaultDate, value => rows.Cells.Time(value.Cell));
            var node = new ObjectNode(row[0].Location, [date, rows.RequiredShare(row, Recovery)]);
            if (rows.At(row, Issuer) is not var (name, _) || byName.TryAdd(name.Text, (row, node)))
                defaults.Add(node);
            else if (byName[name.Text].Default.Content() == node.Content())
                rows.Table.Note(name.Location, $"the default of {name.Display} is a repeat, and counts once");
            else
                return rows.Conflict(byName[name.Text].Row, row);
        }

        return new ListNode(rows.Location, [.. defaults]);
    }
}
