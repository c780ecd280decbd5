using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;

namespace CreditCluster.Jobs.Tables.Formats;

/// <summary>
/// Lines of a CSV file in which every separator ends a cell and every line feed a row, as in nearly all large files.
/// Only the places where cells end are kept, and a cell is made when it is asked for. That takes a sixth of the memory
/// of parsed cells, and leaves the garbage collector little to trace.
/// </summary>
internal sealed class PlainLines
{
    private readonly ArraySegment<byte> text;
    private readonly CsvDialect dialect;

    /// <summary>For each cell, the offset of the separator or the line feed after it.</summary>
    private readonly ushort[] cellEnds;

    private PlainLines(ReadOnlyMemory<byte> text, CsvDialect dialect, ushort[] cellEnds)
    {
        this.text = MemoryMarshal.TryGetArray(text, out var segment) ? segment : text.ToArray();
        this.dialect = dialect;
        this.cellEnds = cellEnds;
    }

    /// <summary>
    /// The rows of lines that end in a line feed. Null if they need a parser, because a quotation mark does anything
    /// but enclose a whole cell, or a carriage return stands elsewhere than before a line feed.
    /// </summary>
    public static Row[]? TryIndex(Lines lines, CsvDialect dialect)
    {
        var separator = (byte)dialect.Separator;
        var text = lines.Text.Span;
        if (text is not [.., (byte)'\n'] || text.Length > ushort.MaxValue)
            return null;
        if (text.Contains((byte)'\r') && text.Count((byte)'\r') != text.Count("\r\n"u8))
            return null;

        var rows = new Row[lines.Breaks];
        var indexed = new PlainLines(lines.Text, dialect, new ushort[rows.Length + text.Count(separator)]);
        indexed.FindCells(separator, rows, lines.First);
        var cellCount = indexed.cellEnds.Length;
        var areQuotesPlain = !text.Contains((byte)'"')
            || Enumerable.Range(0, cellCount).All(cell => !indexed.BytesOf(cell).Contains((byte)'"'));
        return areQuotesPlain ? rows : null;
    }

    /// <summary>One bit for each of the text's first bytes that ends a cell.</summary>
    private static uint CellEndsAtStart(ReadOnlySpan<byte> text, byte separator)
    {
        if (text.Length >= Vector128<byte>.Count)
        {
            var bytes = Vector128.Create(text);
            var areSeparators = Vector128.Equals(bytes, Vector128.Create(separator));
            return (areSeparators | Vector128.Equals(bytes, Vector128.Create((byte)'\n'))).ExtractMostSignificantBits();
        }

        var ends = 0u;
        for (var offset = 0; offset < text.Length; offset++)
            ends |= text[offset] == separator || text[offset] == '\n' ? 1u << offset : 0;

        return ends;
    }

    /// <summary>Fills in the ends of the cells, and the rows.</summary>
    private void FindCells(byte separator, Span<Row> rows, int firstLine)
    {
        var bytes = text.AsSpan();
        var rowCount = 0;
        var cellCount = 0;
        var firstCell = 0;
        for (var start = 0; start < bytes.Length; start += Vector128<byte>.Count)
        {
            for (var ends = CellEndsAtStart(bytes[start..], separator); ends != 0; ends &= ends - 1)
            {
                var offset = start + BitOperations.TrailingZeroCount(ends);
                cellEnds[cellCount] = (ushort)offset;
                cellCount++;
                if (bytes[offset] != '\n')
                    continue;

                rows[rowCount] = new PlainRow(this, firstCell, cellCount - firstCell, firstLine + rowCount);
                rowCount++;
                firstCell = cellCount;
            }
        }
    }

    /// <summary>A cell's bytes, without the quotation marks around them or a line's carriage return.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> BytesOf(int cell)
    {
        var start = cell == 0 ? 0 : cellEnds[cell - 1] + 1;
        var bytes = new ReadOnlySpan<byte>(text.Array, text.Offset + start, cellEnds[cell] - start);
        if (bytes is [.. var line, (byte)'\r'])
            bytes = line;

        return bytes is [(byte)'"', .. var inner, (byte)'"'] ? inner : bytes;
    }

    private sealed class PlainRow(PlainLines lines, int firstCell, int length, int line) : Row
    {
        public override int Length => length;

        public override int Line => line;

        public override Cell? FirstMultilineCell => null;

        public override Cell this[int column]
        {
            get
            {
                var bytes = Utf8At(column);
                var written = Encoding.UTF8.GetString(bytes);
                var needsNoTrimming = StartsVisibly(bytes) && IsVisibleAscii(bytes[^1]);
                return needsNoTrimming
                    ? new Cell(written, new SourceLocation(lines.dialect.File, line, column + 1))
                    : lines.dialect.CellOf(written, line, column);
            }
        }

        public override bool IsEmptyAt(int column) => !StartsVisibly(Utf8At(column)) && this[column].IsEmpty;

        public override bool IsStoredNumberAt(int column) => false;

        private static bool StartsVisibly(ReadOnlySpan<byte> bytes) => !bytes.IsEmpty && IsVisibleAscii(bytes[0]);

        private static bool IsVisibleAscii(byte character) => character is >= (byte)'!' and <= (byte)'~';

        public override ReadOnlySpan<byte> Utf8At(int column)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)length, nameof(column));
            return lines.BytesOf(firstCell + column);
        }
    }
}
