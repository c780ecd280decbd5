using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Tables;

/// <summary>Replaces each <c>{ "file": ... }</c> by the JSON that says the same. So a table is checked, and travels, as any job.</summary>
internal static class TableFiles
{
    /// <param name="folder">Null if no file may be opened.</param>
    public static ObjectNode WriteOut(ObjectNode job, Value root, string? folder) => job with
    {
        Members = Array.ConvertAll(job.Members, member => member with { Value = WriteOut(member, root, folder) }),
    };

    private static Node WriteOut(Member member, Value root, string? folder)
    {
        if (member is not { Key: "discount" or "issuers" or "trades", Value: ObjectNode reference }
            || (member.Key == "discount" && !Array.Exists(reference.Members, inner => inner.Key == "file")))
        {
            return member.Value;
        }

        var fields = new Fields(new Value(reference, root, member.Key), reference);
        var reports = root.Problems.Reports;
        var options = new TableOptions(fields);
        var (kind, read) = member.Key switch
        {
            "discount" => (DiscountTable.Kind, table => DiscountTable.Read(table, options)),
            "trades" => (TradeTable.Kind, TradeTable.Read),
            _ => (QuoteLayouts.Kind, (Func<Table, Node>)new IssuerTable(fields).Read),
        };
        fields.Finish();
        var name = options.File?.Text();
        if (name is not null && folder is null)
            options.File!.Report("the server opens no files: `creditcluster submit` reads them, and sends their contents");

        if (root.Problems.Reports > reports)
            return new UnreadNode(reference.Place);

        try
        {
            var path = PathOf(name!, folder!);
            root.Problems.Files.Add(path);
            var table = TableReader.Read(path, options, kind);
            return table.Rows.Count > 0 || root.Problems.Reports == reports ? read(table) : new UnreadNode(reference.Place);
        }
        catch (InvalidJobException invalid) when (invalid.Only is var (place, cause))
        {
            root.Problems.Add(place, () => cause);
        }

        return new UnreadNode(reference.Place);
    }

    /// <summary>A job that was written on Windows runs anywhere.</summary>
    private static string PathOf(string name, string folder) => Path.Combine(folder, name.Replace('\\', '/'));
}
