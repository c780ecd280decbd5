namespace CreditCluster.Cli.Output;

/// <summary>Writes aligned columns of plain text, which suit any pipe or terminal.</summary>
internal static class TextTable
{
    /// <summary>Writes a table whose first row is the header.</summary>
    /// <param name="rightAligned">The indices of the columns that are aligned to the right.</param>
    public static void Write(TextWriter output, IReadOnlyList<string[]> rows, params int[] rightAligned)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => TerminalText.Escape(row[column]).Length))];
        foreach (var row in rows)
        {
            var cells = row.Select(TerminalText.Escape).Select((cell, column) =>
                rightAligned.Contains(column) ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]));
            output.WriteLine(string.Join("   ", cells).TrimEnd());
        }
    }
}
