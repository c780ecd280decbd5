using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Reading;

/// <summary>
/// The invalid trades and issuers that a job skips, and the notes on its input files. A node sees neither those files
/// nor the skipped entries, so the stored job carries these messages under the key <c>inputNotices</c>.
/// </summary>
internal sealed class InputNotices
{
    private const string Key = "inputNotices";
    private const string Invalid = "invalid";

    private readonly HashSet<Node> skippedIssuers = new(ReferenceEqualityComparer.Instance);
    private readonly List<string> newNotes = [];
    private readonly string folderPrefix = "";
    private readonly List<string> storedNotes = [];
    private bool hasSkipped;

    /// <summary>Starts with no notices.</summary>
    public InputNotices()
    {
    }

    /// <summary>Reads the notices that a job carries from its first reading, if any.</summary>
    /// <param name="folder">The job file's folder, which messages leave out so that it is no part of the job.</param>
    public InputNotices(Fields job, string? folder)
    {
        newNotes = job.Self.Problems.Notes;
        folderPrefix = string.IsNullOrEmpty(folder) ? "" : Path.Combine(folder, " ").TrimEnd(' ');
        if (job.Optional(Key)?.Fields() is not { } stored)
            return;

        IEnumerable<Fields> Objects(string key) => stored.Optional(key)?.ObjectsOrEmpty(Limits.Trades) ?? [];

        var notes = stored.Optional("notes")?.ItemsOrEmpty(Limits.Trades) ?? [];
        storedNotes.AddRange(notes.Select(note => note.Text() ?? ""));
        foreach (var fields in Objects("issuers"))
        {
            Issuers.Add(new Notice(Invalid, ReadMessage(fields), Issuer: fields.Required("id")?.Text() ?? ""));
            fields.Finish();
        }

        foreach (var fields in Objects("trades"))
        {
            var groups = fields.Optional("groups")?.ItemsOrEmpty(Limits.Tags).Select(group => group.Text() ?? "");
            var error = new Notice(Invalid, ReadMessage(fields), Trade: fields.Optional("id")?.Text());
            var tags = fields.Optional("tags") is null ? null : TotalsReader.ReadTags(fields);
            var labels = new TradeLabels(fields.Optional("baseId")?.Text(), tags);
            Trades.Add(new SkippedTrade(error, [.. groups ?? []]) { Labels = labels });
            fields.Finish();
        }

        stored.Finish();
    }

    /// <summary>The errors of the skipped issuers.</summary>
    public List<Notice> Issuers { get; } = [];

    /// <summary>The trades that are skipped for a problem of their own.</summary>
    public List<SkippedTrade> Trades { get; } = [];

    /// <summary>The notes on the input files, as warnings for the result.</summary>
    public IEnumerable<Notice> Notes =>
        storedNotes.Concat(newNotes.Select(WithoutFolder)).Select(note => new Notice(Job.InputFileCode, note));

    /// <summary>Records an invalid issuer under its id, or the ids of its copies, if the job skips it.</summary>
    public void AddIssuer(string[] ids, Value source)
    {
        if (Skip(source) is not { } message)
            return;

        skippedIssuers.Add(source.Node);
        Issuers.AddRange(ids.Select(id => new Notice(Invalid, message, Issuer: id)));
    }

    /// <summary>Records an invalid trade if the job skips it. A trade on every issuer has an id for each.</summary>
    public void AddTrade(IEnumerable<(string? Id, string[] Groups)> trades, Value source)
    {
        if (Skip(source) is not { } message)
            return;

        foreach (var (id, groups) in trades)
            Trades.Add(new SkippedTrade(new Notice(Invalid, message, Trade: id), groups));
    }

    /// <summary>The job as it is stored: without the skipped issuers, and with the notices.</summary>
    public ObjectNode Rewrite(ObjectNode job)
    {
        if (!hasSkipped && newNotes.Count == 0)
            return job;

        Member WithoutSkipped(Member member) => member is { Key: "issuers", Value: ListNode list }
            ? member with { Value = ListOf(list.Items.Where(item => !skippedIssuers.Contains(item))) }
            : member;

        var notices = ObjectOf(
            ("notes", ListOf(Notes.Select(note => TextOf(note.Message)))),
            ("issuers", ListOf(Issuers.Select(NodeOf))),
            ("trades", ListOf(Trades.Select(NodeOf))));
        var others = job.Members.Where(member => member.Key != Key).Select(WithoutSkipped);
        return job with { Members = [.. others, new Member(Key, default, notices)] };
    }

    private static string ReadMessage(Fields fields) => fields.Required("message")?.Text() ?? "";

    private static TextNode? TextOf(string? text) => text is null ? null : new TextNode(default, text);

    private static ListNode ListOf(IEnumerable<Node?> items) => new(default, [.. items.OfType<Node>()]);

    private static ObjectNode ObjectOf(params (string Key, Node? Value)[] members)
    {
        var present = members.Where(member => member.Value is not null);
        return new ObjectNode(default, [.. present.Select(member => new Member(member.Key, default, member.Value!))]);
    }

    private static ObjectNode NodeOf(Notice issuer) =>
        ObjectOf(("id", TextOf(issuer.Issuer)), ("message", TextOf(issuer.Message)));

    private static ObjectNode NodeOf(SkippedTrade trade) => ObjectOf(
        ("id", TextOf(trade.Error.Trade)),
        ("message", TextOf(trade.Error.Message)),
        ("groups", ListOf(trade.Groups.Select(TextOf))),
        ("baseId", TextOf(trade.Labels?.BaseId)),
        ("tags", trade.Labels?.Tags is { } tags ? NodeOf(tags) : null));

    private static ObjectNode NodeOf((string Name, string Text)[] tags) =>
        ObjectOf([.. tags.Select(tag => (tag.Name, (Node?)TextOf(tag.Text)))]);

    /// <summary>The problems of a skipped entry; null if it is not skipped.</summary>
    private string? Skip(Value source)
    {
        if (source.Entry is not { IsSkipped: true } entry)
            return null;

        hasSkipped = true;
        return string.Join("; ", entry.Problems.Select(each => WithoutFolder($"{each.Location}: {each.Text}")));
    }

    private string WithoutFolder(string message) =>
        message.StartsWith(folderPrefix, StringComparison.Ordinal) ? message[folderPrefix.Length..] : message;
}
