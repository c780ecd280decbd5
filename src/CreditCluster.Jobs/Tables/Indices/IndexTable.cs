using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Jobs.Tables.References;
using CreditCluster.Work;
using static CreditCluster.Jobs.Syntax.Nodes;

namespace CreditCluster.Jobs.Tables.Indices;

/// <summary>Reads all of a job's indices from one table of their quotes, such as Markit's composites.</summary>
internal sealed class IndexTable
{
    private static readonly string[] SharedKeys =
        ["couponBp", "recovery", "currency", "size", "model", .. IndexFiles.Keys];

    private static readonly IndexIds NoIndices = new([]);

    private readonly JobFacts job;
    private readonly FileOpener files;
    private readonly IndexKeyReader quotes;
    private readonly List<(string Key, Value Value)> shared = [];

    /// <param name="reference">The object in the job that names the file.</param>
    public IndexTable(Fields reference, JobFacts job, FileOpener files)
    {
        this.job = job;
        this.files = files;
        quotes = new IndexQuoteTable(reference, job, NoIndices).Part;
        foreach (var key in SharedKeys)
        {
            if (reference.Optional(key) is { } value)
                shared.Add((key, value));
        }
    }

    public TableKind Kind => quotes.Kind;

    /// <summary>Turns the table into the value of a job's <c>indices</c>.</summary>
    public Node Read(Table table)
    {
        var byIndex = new TableByIndex(table, NoIndices, job.Today).ByIndex;
        var fileName = table.IdFromFileName.Text;
        List<string> ids = [.. byIndex.Keys.Select(id => id == TableByIndex.AnyIndex ? fileName : id)];
        var details = new IndexFiles(new IndexIds(ids, job.SeriesById), job, files);
        var readers = shared.ConvertAll(each => (each.Key, ValueFor: details.ReadShared(each.Key, each.Value)));
        List<Node> indices = [];
        foreach (var (id, rows) in ids.Zip(byIndex.Values))
        {
            List<Member> members = [MemberOf("id", new TextNode(rows.Location, id))];
            if (quotes.Read(rows) is var quoted and not ListNode { Items: [] })
                members.Add(MemberOf("quotes", quoted));

            foreach (var (key, valueFor) in readers)
            {
                if (valueFor(id) is { } value)
                    members.Add(MemberOf(key, value));
            }

            if (members.Exists(member => member.Key is "quotes" or "constituents"))
                indices.Add(WithTerms(new ObjectNode(rows.Location, [.. members]), rows));
            else
                table.Note(rows.Location, $"index {Spelling.Quote(id)} has no quote, and is left out");
        }

        return new ListNode(table.Location, [.. indices]);
    }

    private static ObjectNode WithTerms(ObjectNode index, IndexRows rows)
    {
        var complete = new IndexTerms(rows, isWritten: false).Complete(index);
        if (complete.At("couponBp") is not null)
            return complete;

        // An index whose rows were refused has no terms either, which needs no second message.
        const string Cause = "this index has no coupon: give \"couponBp\" beside \"file\", or a column \"coupon\"";
        var coupon = new UnreadableNode(rows.Location, complete.At("quotes") is UnreadableNode ? null : Cause);
        return complete with { Members = [.. complete.Members, MemberOf("couponBp", coupon)] };
    }
}
