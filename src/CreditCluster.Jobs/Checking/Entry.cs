using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Checking;

/// <summary>
/// An item with an id, such as a trade or an issuer, while it is read. A job may skip an invalid entry, so the entry
/// keeps its own problems.
/// </summary>
/// <param name="kind">"trade", "issuer", "index", "scenario" or "netting set".</param>
internal sealed class Entry(string kind)
{
    private const int MaxListedProblems = 3;

    private List<(SourceLocation Location, string Text)>? problems;

    public string Kind => kind;

    /// <summary>False for an entry whose problems reject the job, even one that skips invalid entries.</summary>
    public bool IsSkippable { get; init; } = true;

    /// <summary>The entry's id, once a valid one has been read.</summary>
    public string? Id { get; set; }

    /// <summary>True if the entry is invalid, in a job that skips such entries.</summary>
    public bool IsSkipped => problems is not null;

    /// <summary>The entry's first problems, if it is skipped.</summary>
    public IReadOnlyList<(SourceLocation Location, string Text)> Problems => problems ?? [];

    /// <summary>Marks the entry as skipped for a problem.</summary>
    public void Skip(SourceLocation location, Func<string> text)
    {
        problems ??= [];
        if (problems.Count == MaxListedProblems)
            return;

        var problem = (location, text());
        if (!problems.Contains(problem))
            problems.Add(problem);
    }
}
