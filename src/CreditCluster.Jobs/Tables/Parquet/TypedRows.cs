using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;

namespace CreditCluster.Jobs.Tables.Parquet;

/// <summary>Consecutive rows that are held by column. A cell is made when it is asked for.</summary>
/// <param name="firstLine">The number of the first row in its file.</param>
internal sealed class TypedRows(ColumnarFile file, ColumnValues[] columns, int firstLine)
{
    private ColumnValues[] Columns => columns;

    private int FirstLine => firstLine;

    public Row RowAt(int row) => new TypedRow(this, row);

    private Cell CellAt(int row, int column)
    {
        var values = columns[column];
        var location = new SourceLocation(file, firstLine + row, column + 1);
        return new Cell(values.IsEmptyAt(row) ? "" : values.TextAt(row), location, values.IsNumberAt(row));
    }

    private sealed class TypedRow(TypedRows rows, int row) : Row
    {
        public override int Length => rows.Columns.Length;

        public override int Line => rows.FirstLine + row;

        public override Cell? FirstMultilineCell => null;

        public override Cell this[int column] => rows.CellAt(row, column);

        public override bool IsEmptyAt(int column) => rows.Columns[column].IsEmptyAt(row);

        public override ReadOnlySpan<byte> Utf8At(int column) => rows.Columns[column].Utf8At(row);

        public override bool IsStoredNumberAt(int column) => rows.Columns[column].IsNumberAt(row);

        public override double ScaledAt(int column, int exponent) => rows.Columns[column].ScaledAt(row, exponent);
    }
}
