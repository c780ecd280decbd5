using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Tables.Cells;

/// <summary>One way to read a text file as cells.</summary>
/// <param name="IsVerbatim">True if a cell keeps the spaces around its text.</param>
internal sealed record CsvDialect(string File, char Separator, bool IsVerbatim)
{
    /// <param name="column">The cell's position in its row, from 0.</param>
    public Cell CellOf(string text, int line, int column)
    {
        var location = new SourceLocation(File, line, column + 1);
        return IsVerbatim ? Cell.Verbatim(text, location) : Cell.FromText(text, location);
    }
}
