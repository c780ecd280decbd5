using System.Collections;
using System.Runtime.CompilerServices;
using System.Text;

namespace CreditCluster.Jobs.Tables.Cells;

/// <summary>One row of a table. Rows are equal only if they are the same object.</summary>
[CollectionBuilder(typeof(Row), nameof(Of))]
internal abstract class Row : IEnumerable<Cell>
{
    /// <summary>The number of cells.</summary>
    public abstract int Length { get; }

    /// <summary>The row's line in its file.</summary>
    public virtual int Line => this[0].Location.Line;

    /// <summary>The first cell that held a line break; null if there is none.</summary>
    public virtual Cell? FirstMultilineCell => this.Cast<Cell?>().FirstOrDefault(cell => cell!.Value.SpansLines);

    /// <summary>False if every cell is empty.</summary>
    public bool HasText => IndexOfText() >= 0;

    /// <summary>The first cell that is not empty, in a row that has one.</summary>
    public Cell FirstWithText => this[IndexOfText()];

    public abstract Cell this[int column] { get; }

    public static Row Of(ReadOnlySpan<Cell> cells) => new ListedRow([.. cells]);

    /// <summary>The first column from <paramref name="start"/> on whose cell is not empty; −1 if none is.</summary>
    public int IndexOfText(int start = 0)
    {
        for (var column = start; column < Length; column++)
        {
            if (!IsEmptyAt(column))
                return column;
        }

        return -1;
    }

    /// <summary>True if the rows differ at most in letter case.</summary>
    public bool HasSameText(Row other) =>
        this.Select(cell => cell.Text).SequenceEqual(other.Select(cell => cell.Text), StringComparer.OrdinalIgnoreCase);

    public virtual bool IsEmptyAt(int column) => this[column].IsEmpty;

    /// <summary>A cell's text in UTF-8, perhaps untrimmed. The rows of large files make no copy.</summary>
    public virtual ReadOnlySpan<byte> Utf8At(int column) => Encoding.UTF8.GetBytes(this[column].Text);

    public virtual bool IsStoredNumberAt(int column) => this[column].IsStoredNumber;

    /// <summary>
    /// A stored number times a power of ten from 0 to 9, rounded as its decimal text would be. NaN if the row has no
    /// faster way to it than reading that text.
    /// </summary>
    public virtual double ScaledAt(int column, int exponent) => double.NaN;

    public IEnumerator<Cell> GetEnumerator()
    {
        for (var column = 0; column < Length; column++)
            yield return this[column];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>A row that holds its cells.</summary>
    private sealed class ListedRow(Cell[] cells) : Row
    {
        public override int Length => cells.Length;

        public override Cell this[int column] => cells[column];
    }
}
