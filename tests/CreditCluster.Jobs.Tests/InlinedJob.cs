using System.Text;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables;

namespace CreditCluster.Jobs.Tests;

/// <summary>A job of 2024-03-14 whose files have been turned into JSON, and not yet checked. JSON is written with single quotes.</summary>
internal sealed class InlinedJob
{
    private readonly Problems problems = new("job.json");
    private readonly ObjectNode job;

    /// <param name="members">The job's members, without the braces.</param>
    /// <param name="files">The contents of the files "a.csv", "b.csv" and so on.</param>
    public InlinedJob(string members, params byte[][] files)
    {
        using var folder = new ScratchFolder();
        foreach (var (index, content) in files.Index())
            File.WriteAllBytes(folder[$"{(char)('a' + index)}.csv"], content);

        var written = (ObjectNode)Parse($"{{ {members} }}");
        var root = new Value(written, problems) { Calendar = new JobCalendar(new DateOnly(2024, 3, 14)) };
        var inlined = TableFiles.Inline(written, root, Path.GetDirectoryName(folder["a.csv"]));
        job = inlined with { Members = Array.ConvertAll(inlined.Members, member => member with { Value = Whole(member.Value) }) };
    }

    public List<string> Notes => problems.Notes;

    /// <summary>The problems of whole files.</summary>
    public string Refusal => Assert.Throws<InvalidJobException>(problems.ThrowIfAny).Message;

    /// <summary>The problems of whole files, followed by those that the job's reader would find in the cells and rows.</summary>
    public string Faults => string.Join('\n', FaultsIn(job).Prepend(problems.IsJobInvalid ? Refusal : ""));

    /// <summary>A job whose one part comes from a table.</summary>
    public static InlinedJob Of(string part, string table, string keys = "", string rest = "") =>
        new($"'{part}': {{ 'file': 'a.csv', {keys} }}, {rest}", Encoding.UTF8.GetBytes(table));

    public void AssertIs(string part, string expected) => Assert.Equal(TextOf(Parse(expected)), Json(part));

    public string Json(string part) => TextOf(Part(part));

    public Node Part(string part)
    {
        problems.ThrowIfAny();
        return job.At(part);
    }

    private static IEnumerable<string> FaultsIn(Node node) => node switch
    {
        UnreadableNode { Cause: { } cause } => [cause],
        ListNode list => list.Items.SelectMany(FaultsIn),
        ObjectNode each => each.Defects.Select(defect => defect.Cause).Concat(each.Members.SelectMany(member => FaultsIn(member.Value))),
        _ => [],
    };

    private static Node Whole(Node node)
    {
        if (node is not ChunkedListNode list)
            return node;

        Node[] items = [.. Enumerable.Range(0, list.ChunkCount).SelectMany(list.ReadChunk)];
        list.Finish?.Invoke();
        return new ListNode(list.Location, items);
    }

    private static Node Parse(string json) => JsonParser.Parse(Encoding.UTF8.GetBytes(json.Replace('\'', '"')), "job.json");

    private static string TextOf(Node node) => Encoding.UTF8.GetString(CompactJson.Of(node).Span).Replace('"', '\'');
}
