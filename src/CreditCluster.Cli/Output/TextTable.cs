namespace CreditCluster.Cli.Output;

/// <summary>Aligned columns of plain text, which any pipe or terminal can take.</summary>
internal static class TextTable
{
    /// <param name="rows">The first is the header.</param>
    /// <param name="numbers">The columns that are aligned to the right.</param>
    public static void Write(TextWriter output, IReadOnlyList<string[]> rows, params int[] numbers)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (var row in rows)
        {
            var cells = row.Select((cell, i) => numbers.Contains(i) ? cell.PadLeft(widths[i]) : cell.PadRight(widths[i]));
            output.WriteLine(string.Join("   ", cells).TrimEnd());
        }
    }
}
