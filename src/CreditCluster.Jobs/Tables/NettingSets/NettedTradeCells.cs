using System.Text.RegularExpressions;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.NettingSets;

/// <summary>Reads which trades a row of a table of netting sets holds: a list of ids, or a cell for each tag.</summary>
internal sealed partial class NettedTradeCells
{
    private static readonly string[] UsualTags = ["book", "desk", "portfolio", "strategy", "trader"];

    private readonly Table table;
    private readonly Heading? ids;
    private readonly List<(string Name, Heading Column)> tags = [];
    private readonly HashSet<string> knownIds;

    /// <summary>Takes the columns that choose trades. All the table's other columns must have been taken.</summary>
    /// <param name="trades">The job's <c>trades</c> as they are written.</param>
    /// <param name="totalsTags">The tags that <c>totals.by</c> names.</param>
    public NettedTradeCells(Table table, Node? trades, string[] totalsTags)
    {
        this.table = table;
        ids = table.Take(NettingSetColumns.Trades);

        // The first trades are enough to show a book's habits.
        var list = trades is ListNode whole ? ChunkedListNode.Of(whole) : trades as ChunkedListNode;
        Node[] first = list is { Count: > 0 } ? [.. list.ReadChunk(0)] : [];
        knownIds = [.. first.Select(trade => trade.At("id").AsText()).OfType<string>()];
        var tagObjects = first.Select(trade => trade.At("tags")).Append(trades.At("columns")).OfType<ObjectNode>();
        TakeTags(tagObjects.SelectMany(each => each.Members).Select(tag => tag.Key).Union(totalsTags).Union(UsualTags));
    }

    /// <summary>The column of ids. Where nothing chooses trades, any column of names may be meant to.</summary>
    public ColumnName IdColumn => tags.Count > 0
        ? NettingSetColumns.Trades
        : NettingSetColumns.Trades with { MayBe = MayChooseTrades };

    /// <summary>The row's <c>trades</c>; null for all the job's.</summary>
    public Node? Read(Row row)
    {
        var given = tags.FindAll(tag => row[tag.Column.Index].Text is not ("" or "*"));
        Member[] members = [.. given.Select(tag => Nodes.MemberOf(tag.Name, CellReader.Text(row[tag.Column.Index])))];
        if (ids is not null && row[ids.Index] is var cell && NamesTrades(cell, hasTags: given.Count > 0))
        {
            return given.Count == 0
                ? CellReader.Texts(cell, IdsIn(cell))
                : new UnreadableNode(cell.Location, $"give either {ids.Display} or {given[0].Column.Display} in a row");
        }

        if (members.Length > 0)
            return new ObjectNode(members[0].Location, members);

        if (ids is null ? tags.Count > 0 || table.Rows.Count > 1 : row[ids.Index].IsBlank)
            table.Note(row.FirstWithText.Location, "this row names no trade and no tag, so it holds all the trades");

        return null;
    }

    private static bool MayChooseTrades(UnknownColumn column) =>
        NettingSetColumns.Trades.MayBe!(column)
        || !(NettingSetColumns.IsProse(column) || column.HoldsAmounts || column.HoldsDates || column.Says("name"));

    [GeneratedRegex(@"^tags?[\s.:_]+(?<name>.+)$", RegexOptions.IgnoreCase)]
    private static partial Regex TagHeader();

    /// <summary>
    /// False for a cell that leaves the choice to the tags, or means all trades. Without tags, a word such as "NA" is
    /// an id: a wrong id is refused, where all trades in its place would be a wrong number.
    /// </summary>
    private bool NamesTrades(Cell cell, bool hasTags)
    {
        if (knownIds.Contains(cell.Text))
            return true;

        return cell.IsBlank
            ? !hasTags && cell.Text.Any(char.IsLetter)
            : cell.Text.ToUpperInvariant() is not ("*" or "ALL");
    }

    private string[] IdsIn(Cell cell) => knownIds.Contains(cell.Text) ? [cell.Text] : CellLists.Ids(cell, _ => true);

    /// <summary>Takes the tags that <c>columns</c> names, headers such as "tag: book", and known tags.</summary>
    private void TakeTags(IEnumerable<string> knownTags)
    {
        var choices = table.Options.Columns.Where(choice => choice.IsTag).Select(choice => choice.Key).ToList();
        foreach (var name in choices)
        {
            if (table.Header.Chosen(name) is { } chosen)
                tags.Add((name, table.MarkUsed(chosen)));
        }

        var settled = choices.Select(Heading.Normalise).ToHashSet();
        var byHeader = knownTags.ToLookup(Heading.Normalise);
        foreach (var heading in table.Unused.ToList())
        {
            var marked = TagHeader().Match(heading.Cell.Text).Groups["name"];
            var header = Heading.Normalise(marked.Success ? marked.Value : heading.Cell.Text);
            var name = byHeader[header].FirstOrDefault() ?? (marked.Success ? marked.Value : null);
            if (name is not null && !settled.Contains(header))
                tags.Add((name, table.MarkUsed(heading)));
        }
    }
}
