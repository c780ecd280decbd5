namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>Limits a table's warnings of each kind, so that many of one kind cannot hide another kind.</summary>
/// <remarks>Warnings that differ only inside quotation marks are of one kind.</remarks>
internal sealed class NoteQuota
{
    private const int NotesPerKind = 20;

    private readonly Dictionary<string, int> counts = [];

    /// <summary>Counts a warning, and returns how many more of its kind are listed; negative if it is not.</summary>
    public int Take(string text)
    {
        var kind = string.Concat(text.Split('"').Where((_, part) => part % 2 == 0));
        counts[kind] = counts.GetValueOrDefault(kind) + 1;
        return NotesPerKind - counts[kind];
    }
}
