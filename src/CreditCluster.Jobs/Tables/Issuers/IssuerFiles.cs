using System.Text;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Jobs.Tables.References;
using CreditCluster.Work;
using static CreditCluster.Jobs.Syntax.Nodes;
using static CreditCluster.Jobs.Tables.Columns.OptionQuoteColumns;

namespace CreditCluster.Jobs.Tables.Issuers;

/// <summary>Reads issuers' <c>parameters</c> and <c>optionQuotes</c> from tables of their own.</summary>
internal sealed class IssuerFiles(JobFacts job, FileOpener files)
{
    public const string Parameters = "parameters";
    public const string OptionQuotes = "optionQuotes";

    /// <summary>Stands for the issuer in a table that has no issuer column.</summary>
    private const string AnyIssuer = "";

    private static readonly ColumnName Maturity = new("maturity", "maturity", "maturitydate", "enddate", "cdsmaturity");
    private static readonly ColumnName Moneyness = new("moneyness", "moneyness");

    private static readonly TableKind OptionKind = new(
        (header, _) => header.Has(Expiry) && header.Has(Maturity) && header.Has(Volatility),
        "it needs the columns \"expiry\", \"maturity\" and \"impliedVol\", and \"strike\" or \"moneyness\"",
        [QuoteColumns.Id, Expiry, Maturity, Strike, Moneyness, Volatility]);

    /// <summary>The tables read so far, because every issuer of a job may name the same file.</summary>
    private readonly Dictionary<string, Dictionary<string, Node>?> tables = [];

    /// <summary>Inlines the files that an issuer of the job file itself names.</summary>
    public Node InlineOwn(Value issuer)
    {
        if (issuer.Node is not ObjectNode node || !node.Members.Any(NamesFile))
            return issuer.Node;

        var id = node.At("id").AsText() ?? "";
        Node Inline(Member member)
        {
            var byIssuer = Read(member.Key, new Value(member.Value, issuer, member.Key), node.At("model") ?? job.Model);
            var cause = byIssuer is null ? null : $"this file has no row for issuer {Spelling.Quote(id)}";
            return byIssuer?.GetValueOrDefault(id)
                ?? byIssuer?.GetValueOrDefault(AnyIssuer)
                ?? new UnreadableNode(member.Value.Location, cause);
        }

        return node with
        {
            Members = [.. node.Members.Select(each => NamesFile(each) ? each with { Value = Inline(each) } : each)],
        };
    }

    /// <summary>Reads a key beside the issuers' <c>file</c>, and gives each issuer's value of it, if any.</summary>
    /// <param name="ids">The issuers of the table of quotes.</param>
    public Func<Cell, Node?> ReadShared(string key, Value? value, Node? model, List<Cell> ids, Table quotes)
    {
        if (value?.Node.At("file") is null)
            return _ => value?.Node;

        var byIssuer = Read(key, value, model);
        if (byIssuer?.GetValueOrDefault(AnyIssuer) is { } nameless && ids.Count > 1)
        {
            const string Cause = "there are several issuers, so this file needs a column \"issuer\"; " +
                "\"columns\" can name it as \"id\"";
            value.Problems.Add(nameless.Location, () => Cause);
            byIssuer = null;
        }

        if (byIssuer is null)
            return _ => new UnreadableNode(value.Node.Location);

        foreach (var id in byIssuer.Keys.Except(ids.Select(cell => cell.Text).Append(AnyIssuer)))
            quotes.Note(byIssuer[id].Location, $"the job has no issuer {Spelling.Quote(id)}, so this is left out");

        return id =>
        {
            var found = byIssuer.GetValueOrDefault(id.Text) ?? byIssuer.GetValueOrDefault(AnyIssuer);
            if (found is null)
                quotes.Note(id.Location, $"issuer {id.Display} has no row in the file of {key}");

            return found;
        };
    }

    private static bool NamesFile(Member member) =>
        member.Key is Parameters or OptionQuotes && member.Value.At("file") is not null;

    /// <summary>Reads a table as an object with a member for each issuer.</summary>
    private static ObjectNode ReadByIssuer(Table table, ColumnName[] columns, Func<Row[], FoundColumns, Node> read)
    {
        var ids = table.Take(QuoteColumns.Id);
        var found = new FoundColumns(table, [.. columns.Select(column => (column, table.Take(column)))]);
        if (ids is not null && table.Rows.Find(row => row[ids.Index].IsEmpty) is { } nameless)
            throw new InvalidJobException(nameless[ids.Index].Location, "this row has no issuer");

        Member[] members = [.. table.Rows
            .GroupBy(row => ids is null ? AnyIssuer : row[ids.Index].Text)
            .Select(rows => MemberOf(rows.Key, read([.. rows], found)))];
        var absent = found.Columns.Where(each => each.Heading is null).Select(each => each.Name);
        table.Finish([.. ids is null ? absent.Append(QuoteColumns.Id) : absent]);
        return new ObjectNode(table.Location, members);
    }

    private static Node ReadParameters(Row[] rows, FoundColumns found)
    {
        if (rows is [var first, var second, ..])
        {
            var cause = $"this issuer has parameters on {first[0].Location.LineName} already: remove one row";
            return new UnreadableNode(second[0].Location, cause);
        }

        var table = found.Table;
        foreach (var (key, blank) in found.CellsOf(rows[0]).Where(each => each.Value.Cell.IsMissing))
            table.Note(blank.Cell.Location, $"this {key} is empty, so it is the model's");

        return found.Read(rows[0], (key, value) => MemberOf(key, ModelColumns.Read(key, value, table.Cells)));
    }

    private static ListNode ReadOptionQuotes(Row[] rows, FoundColumns found)
    {
        var cells = found.Table.Cells;
        Member ReadCell(string key, ColumnCell value) => key switch
        {
            "expiry" or "maturity" => MemberOf(key, cells.Time(value.Cell)),
            "strike" => MemberOf("strikeBp", cells.Rate(value.Cell, value.Column, RateUnit.Bp)),
            _ => MemberOf(key, cells.Decimal(value.Cell, value.Column)),
        };

        List<Node> quotes = [];
        foreach (var row in rows)
        {
            var volatility = found.CellsOf(row).First(each => each.Key == Volatility.Key).Value.Cell;
            if (volatility.IsMissing)
                found.Table.Note(volatility.Location, "this option has no volatility, and is left out");
            else
                quotes.Add(found.Read(row, ReadCell));
        }

        return new ListNode(rows[0][0].Location, [.. quotes]);
    }

    /// <summary>Each issuer's value in the file that <paramref name="value"/> names; null after a report.</summary>
    private Dictionary<string, Node>? Read(string key, Value value, Node? model)
    {
        var reference = (ObjectNode)value.Node;
        var identity = $"{key} {model.At("type").AsText()} {Encoding.UTF8.GetString(CompactJson.Of(reference).Span)}";
        if (tables.TryGetValue(identity, out var known))
            return known;

        var columns = key == Parameters ? ModelColumns.Of(model) : OptionKind.Columns[1..];
        if (columns.Length == 0)
            value.Report("there is no \"model\" of a known type for these to belong to");

        var parameterKind = new TableKind(
            (header, _) => columns.Any(header.Has),
            $"it needs \"issuer\", and any of {string.Join(", ", columns.Select(each => Spelling.Quote(each.Key)))}",
            [QuoteColumns.Id, .. columns]);
        var read = columns.Length == 0 ? null : files.ReadTable(value, reference, _ => key == Parameters
            ? (parameterKind, table => ReadByIssuer(table, columns, ReadParameters))
            : (OptionKind, table => ReadByIssuer(table, columns, ReadOptionQuotes)));
        tables[identity] = (read as ObjectNode)?.Members.ToDictionary(each => each.Key, each => each.Value);
        return tables[identity];
    }

    /// <summary>The columns that were looked for in a table, each with its heading if it was found.</summary>
    private sealed record FoundColumns(Table Table, (ColumnName Name, Heading? Heading)[] Columns)
    {
        public IEnumerable<(string Key, ColumnCell Value)> CellsOf(Row row) => Columns
            .Where(each => each.Heading is not null)
            .Select(each => (each.Name.Key, new ColumnCell(row[each.Heading!.Index], each.Heading)));

        /// <summary>Reads a row as an object, with a member for each cell that has a value.</summary>
        public Node Read(Row row, Func<string, ColumnCell, Member> read)
        {
            if (Table.TakeDefect(row) is var (location, cause))
                return new UnreadableNode(location, cause);

            var given = CellsOf(row).Where(each => !each.Value.Cell.IsMissing);
            return new ObjectNode(row[0].Location, [.. given.Select(each => read(each.Key, each.Value))]);
        }
    }
}
