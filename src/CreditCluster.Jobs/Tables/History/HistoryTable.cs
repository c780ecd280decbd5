using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Issuers;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Jobs.Tables.References;
using CreditCluster.Work;
using static CreditCluster.Jobs.Syntax.Nodes;

namespace CreditCluster.Jobs.Tables.History;

/// <summary>
/// Turns a table of past spreads into the value of a job's <c>history</c>. Its dates, names and tenors are sorted, so
/// that neither the order of the rows nor the layout changes the job.
/// </summary>
/// <param name="reference">The object in the job that names the file.</param>
internal sealed class HistoryTable(Fields reference, HistoryNames names)
{
    /// <summary>The spreads that a history may hold, for messages.</summary>
    public const string SpreadRange = "0.000001 to 1,000,000 bp";

    public static readonly string TooManySpreads =
        $"has more than the limit of {Limits.HistorySpreads:N0} for dates × issuers × tenors";

    private readonly Member[] settings = PassedKeys.Take(reference, "confidence", "horizonDays", "shifts");
    private readonly Cell? tenor = QuoteKeys.ReadTenor(reference.Optional("tenor"));
    private readonly QuoteType? type = reference.Optional("quoteType")?.Choice<QuoteType>();

    public TableKind Kind { get; } = HistoryLayout.KindFor(names);

    public Node Read(OpenedFile file) =>
        InputFile.Guard(file.Source.Name, () => Read(new BatchedTable(file.Source, file.Options)));

    private static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    /// <summary>The positions of the dates, in order. A date with no spread, such as a holiday, is left out.</summary>
    private static int[] QuotedDates(HistoryGrid grid, Table table, SourceLocation file)
    {
        var byQuoted = Enumerable.Range(0, grid.Dates.Count)
            .OrderBy(date => grid.Dates.GetAt(date).Key)
            .ToLookup(grid.IsQuoted);
        List<string> empty = [.. byQuoted[false].Select(date => DateText.Iso(grid.Dates.GetAt(date).Key))];
        if (empty.Count > 0)
        {
            var dates = Count(empty.Count, "date");
            table.Note(file, $"a gap in every spread leaves out {dates}: {Table.FormatNames(empty)}");
        }

        return [.. byQuoted[true]];
    }

    /// <summary>The spreads of each name that has any, in the order of their ids.</summary>
    private static Node[] SpreadsOf(HistoryGrid grid, int[] dates, SourceLocation file)
    {
        Node? NodeOf(int name)
        {
            var (tenors, packed) = grid.Pack(name, dates);
            Member[] members =
            [
                MemberOf("id", new TextNode(file, grid.Names.GetAt(name).Key)),
                MemberOf("maturities", new ListNode(file, tenors)),
                MemberOf("packed", new TextNode(file, Convert.ToBase64String(packed))),
            ];
            return tenors.Length == 0 ? null : new ObjectNode(file, members);
        }

        // Names that were met one after the other lie together in memory, so they are packed in that order.
        var nodes = new Node?[grid.Names.Count];
        Parallel.For(0, nodes.Length, name => nodes[name] = NodeOf(name));
        return [.. nodes.OfType<Node>().OrderBy(node => node.At("id").AsText(), StringComparer.Ordinal)];
    }

    private Node Read(BatchedTable table)
    {
        var location = reference.Self.Node.Location;
        var file = table.Sample.WholeFile;
        var layout = new HistoryLayout(table.Sample, names, tenor, type);
        var grid = new HistoryGrid(file);
        var labels = new HistoryLabels(table, layout, names, grid);
        var isRead = new HistoryRows(table, layout, labels, grid).Read();
        table.Finish([.. layout.Absent]);
        if (!isRead || (names.IsEmpty && reference.Self.Problems.IsJobInvalid))
            return new UnreadableNode(location);

        var dates = QuotedDates(grid, table.Sample, file);
        var spreads = SpreadsOf(grid, dates, file);
        List<string> others = [.. labels.OtherNames.Order(StringComparer.Ordinal).Select(Spelling.Quote)];
        if (spreads.Length == 0)
        {
            var found = others.Count == 0 ? "" : $"; its other names are {Table.FormatNames(others)}";
            if (layout.IsNamedByFile)
                found = ": it has no column \"ticker\", and the file's name is no id";

            throw new InvalidJobException(file, $"has no spread of any of the job's issuers or indices{found}");
        }

        if (others.Count > 0)
        {
            var count = Count(others.Count, "name");
            var listed = Table.FormatNames(others);
            table.Sample.Note(file, $"the spreads of {count} not in the job are left out: {listed}; their dates count");
        }

        var dateNodes = dates.Select(date => new TextNode(file, DateText.Iso(grid.Dates.GetAt(date).Key)));
        var dateList = MemberOf("dates", new ListNode(file, [.. dateNodes]));
        return new ObjectNode(location, [.. settings, dateList, MemberOf("spreads", new ListNode(file, spreads))]);
    }
}
