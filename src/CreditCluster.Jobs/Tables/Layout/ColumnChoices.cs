using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>One entry of a job's <c>columns</c>.</summary>
/// <param name="Key">The <see cref="ColumnName.Key"/> of one of our columns, or the name of a tag.</param>
/// <param name="Headers">The file's headers, whose cells are joined with a dot; none for an unwanted column.</param>
/// <param name="Unit">The unit that the entry's key ends in, as <c>couponBp</c> does.</param>
internal sealed record ColumnChoice(string Key, string[] Headers, RateUnit? Unit, bool IsTag, Value Source);

/// <summary>Reads a job's <c>columns</c>, which maps our names to a file's headers.</summary>
internal static class ColumnChoices
{
    private const int MaxJoinedHeaders = 16;

    public static ColumnChoice[] Read(Value? columns, TableKind kind)
    {
        if (columns?.Fields()?.Self.Node is not ObjectNode entries)
            return [];

        List<ColumnChoice> choices = [];
        foreach (var (key, _, node) in entries.Members)
        {
            var source = new Value(node, columns, key);
            if (ReadChoice(key, source, kind) is not { } choice)
                continue;

            if (choices.Exists(other => other.Key == choice.Key))
                source.Report($"{Spelling.Quote(choice.Key)} is given twice");
            else
                choices.Add(choice);
        }

        return [.. choices];
    }

    private static ColumnChoice? ReadChoice(string key, Value source, TableKind kind)
    {
        string[] headers = source.Node switch
        {
            LiteralNode { Text: "null" } => [],
            ListNode => [.. source.Items(MaxJoinedHeaders).Select(item => item.Text() ?? "")],
            _ => [source.Text() ?? ""],
        };
        var written = Heading.Of(new Cell(key, default), index: 0);

        // Where there are tags, a word such as "product" may be one, so only our own spelling names a column.
        var ours = Array.Find(kind.Columns, column => Heading.Normalise(column.Key) == written.Name)
            ?? Array.Find(kind.Columns, column => !kind.HasTags && column.Names.Contains(written.Name));
        if (ours is not null)
            return new ColumnChoice(ours.Key, headers, written.Unit, IsTag: false, source);

        var keys = Array.ConvertAll(kind.Columns, column => column.Key);
        var meant = Array.Find(keys, each => Spelling.IsTypo(written.Name, Heading.Normalise(each)));
        if (kind.HasTags && meant is null)
            return new ColumnChoice(key, headers, Unit: null, IsTag: true, source);

        var advice = Spelling.Suggest(meant ?? Spelling.Nearest(key, keys), keys);
        source.Report($"this table has no use for a column {Spelling.Quote(key)}{advice}");
        return null;
    }
}
