using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Checking;

/// <summary>Collects the problems of a job, so that all of them can be reported at once.</summary>
/// <param name="jobFile">The job file's name. Its problems are listed before those of the files that it names.</param>
internal sealed class Problems(string jobFile)
{
    private readonly HashSet<(SourceLocation Location, string Text)> listed = [];
    private readonly Stack<(SourceLocation Location, string Text)> listedOfEntries = [];
    private int unlistedCount;
    private bool hasInvalidEntry;

    /// <summary>
    /// The number of reports so far. A reader compares the count before and after a part of the job to tell whether
    /// that part is valid.
    /// </summary>
    public int Count { get; private set; }

    /// <summary>True once there is a problem that rejects the job, and not only an entry that is skipped.</summary>
    public bool IsJobInvalid => listed.Count > 0;

    /// <summary>True if an invalid trade or issuer is left out, and does not reject the job.</summary>
    public bool SkipsInvalidEntries { get; set; }

    /// <summary>True if problems only raise <see cref="Count"/>, in a reading that any problem ends.</summary>
    public bool OnlyCounts { get; init; }

    /// <summary>False once there are so many problems that looking for what each meant would take too long.</summary>
    public bool MakesSuggestions => Count <= Limits.ListedProblems;

    public ReadingWarnings Warnings { get; } = new();

    /// <summary>What was left out of the input files or assumed about them, each with its place.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The paths of the files that the job names.</summary>
    public List<string> Files { get; } = [];

    /// <summary>Records what the readers ask for while the JSON Schema is generated; null for a real job.</summary>
    public SchemaRecorder? Recorder { get; init; }

    public string JobFile => jobFile;

    /// <summary>Raises <see cref="Count"/> for a problem that was already listed where it was first met.</summary>
    public void CountAgain() => Count++;

    /// <summary>Reports a problem. Beyond <see cref="Limits.ListedProblems"/>, problems are only counted.</summary>
    /// <remarks>A problem of the whole job then takes the place of the last listed one of a trade or issuer.</remarks>
    /// <param name="location">Where the problem is.</param>
    /// <param name="text">Called only if the problem is listed, because finding the nearest name can be slow.</param>
    /// <param name="entry">The trade or issuer that the problem belongs to; null for the job as a whole.</param>
    public void Add(SourceLocation location, Func<string> text, Entry? entry = null)
    {
        Count++;
        if (OnlyCounts)
            return;

        if (entry is { IsSkippable: true } && SkipsInvalidEntries)
        {
            entry.Skip(location, text);
            return;
        }

        hasInvalidEntry |= entry is { IsSkippable: true };
        if (listed.Count == Limits.ListedProblems)
        {
            unlistedCount++;

            // A problem of the whole job, such as a table's header, may be the cause of those of its entries.
            if (entry is not null || !listedOfEntries.TryPop(out var last))
                return;

            listed.Remove(last);
        }

        var problem = (location, text());
        if (listed.Add(problem) && entry is not null)
            listedOfEntries.Push(problem);
    }

    /// <summary>Throws <see cref="InvalidJobException"/> if any problem rejects the job.</summary>
    public void ThrowIfAny()
    {
        if (!IsJobInvalid)
            return;

        var lines = listed
            .OrderBy(problem => SortKey(problem.Location))
            .Select(problem => $"{problem.Location}: {problem.Text}")
            .ToList();
        if (unlistedCount > 0)
            lines.Add($"and {unlistedCount:N0} more");

        const string Advice = "to value the rest without the invalid trades and issuers, add \"onInvalid\": \"skip\"";
        throw new InvalidJobException([.. lines]) { Advice = hasInvalidEntry ? Advice : null };
    }

    private (bool IsOtherFile, string File, int Line, int Column) SortKey(SourceLocation location) =>
        (location.File != jobFile, location.File, location.Line, location.Column);
}
