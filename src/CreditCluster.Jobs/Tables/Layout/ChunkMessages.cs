using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>Keeps the messages about one chunk of a table's rows, to be reported in the file's order.</summary>
internal sealed class ChunkMessages
{
    private readonly NoteQuota noteQuota = new();
    private readonly List<(SourceLocation Location, string Text)> notes = [];
    private readonly OrderedDictionary<string, Cell> refusals = [];

    /// <summary>Keeps a warning for <see cref="Table.Note"/>, unless that would not list it.</summary>
    public void Note(SourceLocation location, string text)
    {
        if (noteQuota.Take(text) >= 0)
            notes.Add((location, text));
    }

    /// <summary>Keeps a problem for <see cref="CellReader.RefuseOnce"/>.</summary>
    public void RefuseOnce(Cell cell, string cause) => refusals.TryAdd(cause, cell);

    public void PassTo(Table table)
    {
        foreach (var (location, text) in notes)
            table.Note(location, text);

        foreach (var (cause, cell) in refusals)
            table.Cells.RefuseOnce(cell, cause);
    }
}
