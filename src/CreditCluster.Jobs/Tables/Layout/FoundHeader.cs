using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>A table's header row, and the reading of its file in which it was found.</summary>
/// <param name="Titles">The words of the rows above it.</param>
internal sealed record FoundHeader(InputSheet Sheet, Row Row, Header Header, string Titles)
{
    private readonly int line = Row.Line;

    /// <summary>The first column that has a header.</summary>
    public Heading FirstColumn { get; } = Header.Written[Row.IndexOfText()];

    /// <summary>True for a row that has any text, and comes after the header.</summary>
    public bool IsAbove(Row row) => row.HasText && row.Line > line;

    /// <summary>True if a row has the header's first text in the same column, and so is no row of data.</summary>
    public bool StartsLike(Row row) => !Sheet.IsVerbatim
        && row.Length > FirstColumn.Index
        && row[FirstColumn.Index].Text.Equals(FirstColumn.Cell.Text, StringComparison.OrdinalIgnoreCase);

    /// <summary>Checks a row that starts like the header. Files that were joined end to end repeat theirs.</summary>
    /// <exception cref="InvalidJobException">The row is another header.</exception>
    public void CheckRepeat(Row row)
    {
        const string Cause = "this is a second header, with other columns: give each table its own file";
        if (!row.HasSameText(Row))
            throw new InvalidJobException(row[FirstColumn.Index].Location, Cause);
    }
}
