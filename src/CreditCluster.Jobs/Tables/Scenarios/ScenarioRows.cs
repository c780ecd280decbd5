using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Scenarios;

/// <summary>Gathers the rows of one scenario: at most one for the whole market, and one for each issuer.</summary>
/// <param name="id">The scenario's id in its first row.</param>
internal sealed class ScenarioRows(Table table, Cell id)
{
    /// <summary>The place and content of each row so far, by its issuer; the market's is under an empty text.</summary>
    private readonly Dictionary<string, (SourceLocation Location, string Content)> seen = [];

    private readonly List<Member> members = [Nodes.MemberOf("id", CellReader.Text(id))];
    private readonly List<Member> issuers = [];
    private readonly List<Node> defaults = [];

    /// <summary>The issuers whose own rows say that they do not default.</summary>
    private readonly List<Cell> survivors = [];

    /// <param name="place">The scenario's id in this row.</param>
    /// <param name="issuer">Null in a row for the whole market.</param>
    public void Add(Cell place, Cell? issuer, Member[] keys, Node[] defaulting)
    {
        var moves = new ObjectNode((issuer ?? place).Location, keys);
        var content = string.Join('\n', defaulting.Prepend(moves).Select(Nodes.Content));
        if (!seen.TryAdd(issuer?.Text ?? "", (place.Location, content)))
        {
            ReportRepeat(place, issuer, content);
            return;
        }

        // An issuer's row is kept even if it says nothing, so that an unknown issuer is refused.
        if (issuer is not { } named)
            members.AddRange(keys);
        else if (keys.Length > 0 || defaulting.Length == 0)
            issuers.Add(Nodes.MemberOf(named.Text, moves));

        defaults.AddRange(defaulting);
    }

    public void AddSurvivor(Cell issuer) => survivors.Add(issuer);

    /// <summary>Refuses an issuer that one row lists among the defaults, while its own row says no.</summary>
    public void RefuseContradictions()
    {
        var listed = defaults.Select(node => node.AsText()).ToHashSet();
        foreach (var issuer in survivors.Where(issuer => listed.Contains(issuer.Text)))
            table.Report(issuer, $"this row says that {issuer.Display} does not default, and another that it does");
    }

    public ObjectNode ToNode()
    {
        List<Member> all = [.. members];
        if (issuers.Count > 0)
            all.Add(Nodes.MemberOf("issuers", new ObjectNode(id.Location, [.. issuers])));
        if (defaults.Count > 0)
            all.Add(Nodes.MemberOf("defaults", new ListNode(id.Location, [.. defaults])));

        return new ObjectNode(id.Location, [.. all]);
    }

    private void ReportRepeat(Cell place, Cell? issuer, string content)
    {
        var first = seen[issuer?.Text ?? ""];
        var subject = $"the scenario {place.Display} has a second row for {issuer?.Display ?? "the whole market"}";
        if (first.Content == content)
            table.Note(place.Location, $"{subject}, which is a repeat, and counts once");
        else
            table.Report(place, $"{subject}, which differs from that on {first.Location.LineName}");
    }
}
