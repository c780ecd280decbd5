using CreditCluster.Jobs.Tables.Cells;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>A table's header row, with the job's <c>columns</c> applied to it.</summary>
/// <remarks>
/// A column that is chosen for one of our keys takes that key's name, and so loses the meaning of its own header. A
/// column that is joined from several, or chosen twice, is added after the file's columns.
/// </remarks>
internal sealed class Header
{
    private readonly Dictionary<string, Heading?> chosen = [];

    public Header(Row row, ColumnChoice[] choices)
    {
        Written = Heading.Of(row);
        List<Heading> headings = [.. Written];
        foreach (var choice in choices)
        {
            var sources = Array.ConvertAll(choice.Headers, FindWritten);
            if (Array.IndexOf(sources, null) is >= 0 and var absent)
                Unmatched.Add((choice, choice.Headers[absent]));
            else
                chosen[choice.Key] = sources.Length == 0 ? null : Choose(choice, sources!, headings);
        }

        Headings = [.. headings];
    }

    /// <summary>The file's own headings.</summary>
    public Heading[] Written { get; }

    /// <summary>The file's headings as chosen, followed by the added ones.</summary>
    public Heading[] Headings { get; }

    /// <summary>For each added column, the columns of the file that it is made from.</summary>
    public List<Heading[]> Added { get; } = [];

    /// <summary>The entries of <c>columns</c> that name a header which this row lacks.</summary>
    public List<(ColumnChoice Choice, string Header)> Unmatched { get; } = [];

    /// <summary>True if <c>columns</c> says which column the key has, or that it has none.</summary>
    public bool IsSettled(string key) => chosen.ContainsKey(key);

    /// <summary>The column that <c>columns</c> gives for a key, if any.</summary>
    public Heading? Chosen(string key) => chosen.GetValueOrDefault(key);

    /// <summary>The column that is chosen for the key, or else the one with the most preferred of its names.</summary>
    public Heading? Find(ColumnName column) =>
        chosen.TryGetValue(column.Key, out var heading) ? heading : Heading.Find(Headings, column.Names);

    /// <summary>The file's columns that a column is made from.</summary>
    public Heading[] SourcesOf(Heading heading) =>
        heading.Index < Written.Length ? [heading] : Added[heading.Index - Written.Length];

    public bool Has(ColumnName column) => Find(column) is not null;

    /// <summary>The file's column with this header. Letter case, punctuation and a unit matter only in a tie.</summary>
    public Heading? FindWritten(string text)
    {
        var name = Heading.Normalise(text);
        return Array.Find(Written, heading => heading.Cell.Text == text.Trim())
            ?? Array.Find(Written, heading => name.Length > 0 && Heading.Normalise(heading.Cell.Text) == name)
            ?? Array.Find(Written, heading => name.Length > 0 && heading.Name == name);
    }

    private Heading Choose(ColumnChoice choice, Heading[] sources, List<Heading> headings)
    {
        var first = sources[0];
        if (choice.IsTag && sources.Length == 1)
            return first;

        var name = choice.IsTag ? "" : Heading.Normalise(choice.Key);
        var renamed = first with { Name = name, Unit = first.Unit ?? choice.Unit, IsChosen = true };
        if (sources.Length == 1 && !headings[first.Index].IsChosen)
        {
            headings[first.Index] = renamed;
            return renamed;
        }

        var text = string.Join('.', sources.Select(source => source.Cell.Text));
        headings.Add(renamed with { Index = headings.Count, Cell = first.Cell with { Text = text } });
        Added.Add(sources);
        return headings[^1];
    }
}
