namespace CreditCluster.Reports.LongForm;

/// <summary>
/// One column of some <see cref="LongRows"/>, in Parquet's own form: the values that there are, and for each row
/// whether it has one. So a column costs nothing in the rows that leave it empty.
/// </summary>
internal abstract class LongColumn(string name)
{
    private int[] levels = [];

    public string Name => name;

    /// <summary>The number of rows that have a value.</summary>
    public int ValueCount { get; private set; }

    /// <summary>Parquet's definition levels: 1 for a row that has a value, and 0 for one that has none.</summary>
    public ReadOnlyMemory<int> Levels(int rowCount)
    {
        if (levels.Length < rowCount)
            Array.Resize(ref levels, rowCount);

        return levels.AsMemory(0, rowCount);
    }

    public bool HasValue(int row) => row < levels.Length && levels[row] == 1;

    /// <summary>Empties the column, and keeps its memory.</summary>
    public void Clear()
    {
        if (ValueCount > 0)
            Array.Clear(levels);

        ValueCount = 0;
    }

    /// <summary>Notes that a row has a value, and returns that value's index. Rows must come in order.</summary>
    protected int Mark(int row)
    {
        if (row >= levels.Length)
            Array.Resize(ref levels, GrownLength(row));

        levels[row] = 1;
        return ValueCount++;
    }

    protected static int GrownLength(int index) => Math.Max(2 * index, 256);
}

internal sealed class NumberColumn(string name) : LongColumn(name)
{
    private double[] values = [];

    public ReadOnlyMemory<double> Values => values.AsMemory(0, ValueCount);

    public void Set(int row, double? number)
    {
        if (number is null)
            return;

        var index = Mark(row);
        if (index == values.Length)
            Array.Resize(ref values, GrownLength(index));

        values[index] = number.Value;
    }
}

internal sealed class TextColumn(string name) : LongColumn(name)
{
    private ReadOnlyMemory<char>[] values = [];

    public ReadOnlyMemory<ReadOnlyMemory<char>> Values => values.AsMemory(0, ValueCount);

    public void Set(int row, string? text)
    {
        if (text is null)
            return;

        var index = Mark(row);
        if (index == values.Length)
            Array.Resize(ref values, GrownLength(index));

        values[index] = text.AsMemory();
    }
}
