using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Columns;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.References;

/// <summary>The ids of a job's indices, with which the names in its tables are matched.</summary>
internal sealed partial class IndexIds
{
    private readonly HashSet<string> ids;
    private readonly ILookup<string, string> bySpelling;
    private readonly HashSet<string> families;

    /// <summary>For an id that leaves out its series, the series that the job's first table of it gave.</summary>
    private readonly ConcurrentDictionary<string, string> seriesById;

    /// <param name="seriesById">Shared by all of a job's tables, so that they cannot mean different series.</param>
    public IndexIds(IEnumerable<string> all, ConcurrentDictionary<string, string>? seriesById = null)
    {
        this.seriesById = seriesById ?? [];
        ids = [.. all];
        bySpelling = ids.ToLookup(Heading.Normalise);
        families = [.. ids.Select(id => Heading.Normalise(SeriesAtEnd().Replace(id, "")))];
        families.Remove("");
    }

    public int Count => ids.Count;

    /// <summary>The ids of a job's indices as they are written, unchecked.</summary>
    public static IndexIds Of(IEnumerable<Node?> indices, JobFacts job) =>
        new(indices.Select(index => index.At("id").AsText()).OfType<string>(), job.SeriesById);

    public bool Contains(string id) => ids.Contains(id);

    /// <summary>True if the cell is one of the ids, with or without its series.</summary>
    public bool MayBeNamedBy(Cell cell) =>
        Heading.Normalise(cell.Text) is var spelling && (bySpelling.Contains(spelling) || families.Contains(spelling));

    /// <summary>The job's id for a row's index; the row's own if the job has none.</summary>
    /// <param name="withSeveralSeries">The table's names that cannot stand for an index without their series.</param>
    public string Match(IndexName index, HashSet<string> withSeveralSeries) =>
        Find(index.Id) ?? (withSeveralSeries.Contains(index.Name) ? null : FindWithoutSeries(index)) ?? index.Id;

    [GeneratedRegex(@"[^\p{L}]+$", RegexOptions.RightToLeft)]
    private static partial Regex SeriesAtEnd();

    /// <summary>The id that is a row's name alone, unless that id stands for another series.</summary>
    private string? FindWithoutSeries(IndexName index)
    {
        if (index.Name is [.., >= '0' and <= '9'] || Find(index.Name) is not { } id)
            return null;

        return seriesById.GetOrAdd(id, index.Series) == index.Series ? id : null;
    }

    /// <summary>The id itself, or the only one that differs from it in letter case and punctuation alone.</summary>
    public string? Find(string id)
    {
        if (ids.Contains(id))
            return id;

        return bySpelling[Heading.Normalise(id)].Take(2).ToList() is [var only] ? only : null;
    }
}
