using System.Text;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Jobs.Tables.References;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Tables.Indices;

/// <summary>Reads the keys of indices that name tables of their own, and gives each index its rows.</summary>
/// <param name="ids">The job's indices.</param>
internal sealed class IndexFiles(IndexIds ids, JobFacts job, FileOpener files)
{
    private const string Quotes = "quotes";
    private const string Defaults = "defaults";

    /// <summary>The tables read so far, because every index of a job may name the same file.</summary>
    private readonly Dictionary<string, Source?> sources = [];

    /// <summary>The keys of an index, other than its quotes, that may name a file.</summary>
    public static string[] Keys { get; } =
        ["constituents", Defaults, "optionQuotes", "trancheQuotes", "baseCorrelations"];

    /// <summary>Inlines the files that an index of the job file itself names.</summary>
    public Node InlineOwn(Value index)
    {
        if (index.Node is not ObjectNode node || !node.Members.Any(NamesFile))
            return index.Node;

        var id = node.At("id").AsText() ?? "";
        IndexRows? quoteRows = null;
        List<Member> members = [];
        foreach (var member in node.Members)
        {
            var value = member.Value;
            if (NamesFile(member))
            {
                var source = Open(member.Key, new Value(value, index, member.Key));
                quoteRows = member.Key == Quotes ? source?.RowsOf(id) : quoteRows;
                value = source is null ? new UnreadableNode(value.Location) : ReadOwn(source, id, member);
            }

            if (value is not null)
                members.Add(member with { Value = value });
        }

        var inlined = node with { Members = [.. members] };
        return quoteRows is null ? inlined : new IndexTerms(quoteRows, isWritten: true).Complete(inlined);
    }

    /// <summary>Reads a key beside the file of all indices, and gives each index's value of it, if any.</summary>
    public Func<string, Node?> ReadShared(string key, Value value)
    {
        if (!Keys.Contains(key) || value.Node.At("file") is null)
            return _ => value.Node;

        var source = Open(key, value);
        if (source is not null && ids.Count > 1 && source.Rows.ByIndex.ContainsKey(TableByIndex.AnyIndex))
        {
            const string Cause =
                "there are several indices, so this file needs a column \"index\", which \"columns\" can name";
            value.Problems.Add(source.Rows.Table.Location, () => Cause);
            source = null;
        }

        return id => source is null ? new UnreadableNode(value.Node.Location) : ReadOptional(source, id, key);
    }

    private static bool NamesFile(Member member) =>
        (member.Key == Quotes || Keys.Contains(member.Key)) && member.Value.At("file") is not null;

    /// <summary>An index that names a file must be in it, except that it need not have had a default.</summary>
    private static Node? ReadOwn(Source source, string id, Member member)
    {
        if (member.Key == Defaults)
            return ReadOptional(source, id, Defaults);

        if (source.Read(id) is { } value)
            return value;

        var file = source.Rows.Table.Location.File;
        var cause = source.RowsOf(id) is null
            ? $"{file} has no row for index {Spelling.Quote(id)}; it has {Listed(source.Rows.ByIndex.Keys)}"
            : $"no row of {file} has a value for index {Spelling.Quote(id)}";
        return new UnreadableNode(member.Value.Location, cause);
    }

    private static Node? ReadOptional(Source source, string id, string key)
    {
        var table = source.Rows.Table;
        var value = source.Read(id);
        if (value is null)
            table.Note(table.WholeFile, $"index {Spelling.Quote(id)} has no {key} here");

        return value;
    }

    private static string Listed(IEnumerable<string> names) => Table.FormatNames([.. names.Select(Spelling.Quote)]);

    /// <summary>The table that <paramref name="value"/> names; null after a report.</summary>
    private Source? Open(string key, Value value)
    {
        var reference = (ObjectNode)value.Node;
        var identity = $"{key} {Encoding.UTF8.GetString(CompactJson.Of(reference).Span)}";
        if (sources.TryGetValue(identity, out var known))
            return known;

        Source? source = null;
        files.ReadTable(value, reference, fields =>
        {
            var part = PartFor(key, fields);
            Node Split(Table table)
            {
                source = new Source(new TableByIndex(table, ids, job.Today), part);
                NoteOtherIndices(source.Rows);
                return reference;
            }

            return (part.Kind, Split);
        });
        sources[identity] = source;
        return source;
    }

    private void NoteOtherIndices(TableByIndex rows)
    {
        List<string> others = [.. rows.ByIndex.Keys.Where(id => id != TableByIndex.AnyIndex && !ids.Contains(id))];
        var file = rows.Table.WholeFile;
        if (others.Count > 0)
            rows.Table.Note(file, $"the job does not have these indices, so their rows are left out: {Listed(others)}");
    }

    private IndexKeyReader PartFor(string key, Fields reference) => key switch
    {
        Quotes => new IndexQuoteTable(reference, job, ids).Part,
        "constituents" => IndexMemberTables.Constituents(ids),
        Defaults => IndexMemberTables.Defaults(ids),
        "optionQuotes" => new IndexOptionTable(reference, ids).Part,
        "trancheQuotes" => TrancheTables.Quotes(reference, ids),
        _ => TrancheTables.BaseCorrelations(ids),
    };

    /// <summary>An opened table, and the reader of its rows.</summary>
    private sealed record Source(TableByIndex Rows, IndexKeyReader Part)
    {
        public IndexRows? RowsOf(string id) =>
            Rows.ByIndex.GetValueOrDefault(id) ?? Rows.ByIndex.GetValueOrDefault(TableByIndex.AnyIndex);

        /// <summary>An index's value; null if it has no row with a value.</summary>
        public Node? Read(string id) =>
            RowsOf(id) is { } rows && Part.Read(rows) is var value and not ListNode { Items: [] } ? value : null;
    }
}
