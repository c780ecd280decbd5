using System.Text;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Tables;

/// <summary>
/// Lines of a CSV file in which every separator ends a cell and every line feed a row, as in nearly all large files.
/// Only the places where cells end are kept, and a cell is made when it is asked for. That takes a sixth of the memory
/// of parsed cells, and leaves the garbage collector little to trace.
/// </summary>
internal sealed class PlainLines
{
    private readonly ReadOnlyMemory<byte> text;
    private readonly string file;

    /// <summary>For each cell, the offset of the separator or the line feed after it.</summary>
    private readonly ushort[] cellEnds;

    private PlainLines(ReadOnlyMemory<byte> text, string file, ushort[] cellEnds)
    {
        this.text = text;
        this.file = file;
        this.cellEnds = cellEnds;
    }

    /// <summary>
    /// The rows of lines that end in a line feed. Null if they need a parser, because a quotation mark does anything
    /// but enclose a whole cell, or a carriage return stands elsewhere than before a line feed.
    /// </summary>
    public static Row[]? TryIndex(Lines lines, byte separator, string file)
    {
        var text = lines.Text.Span;
        if (text is not [.., (byte)'\n'] || text.Length > ushort.MaxValue)
            return null;
        if (text.Contains((byte)'\r') && text.Count((byte)'\r') != text.Count("\r\n"u8))
            return null;

        var rows = new Row[lines.Breaks];
        var indexed = new PlainLines(lines.Text, file, new ushort[rows.Length + text.Count(separator)]);
        var rowCount = 0;
        var cellCount = 0;
        var firstCell = 0;
        for (var offset = 0; offset < text.Length; offset++)
        {
            if (text[offset] != separator && text[offset] != '\n')
                continue;

            indexed.cellEnds[cellCount] = (ushort)offset;
            cellCount++;
            if (text[offset] != '\n')
                continue;

            rows[rowCount] = new PlainRow(indexed, firstCell, cellCount - firstCell, lines.First + rowCount);
            rowCount++;
            firstCell = cellCount;
        }

        var areQuotesPlain = !text.Contains((byte)'"')
            || Enumerable.Range(0, cellCount).All(cell => !indexed.BytesOf(cell).Contains((byte)'"'));
        return areQuotesPlain ? rows : null;
    }

    /// <summary>A cell's bytes, without the quotation marks around them or a line's carriage return.</summary>
    private ReadOnlySpan<byte> BytesOf(int cell)
    {
        var bytes = text.Span[(cell == 0 ? 0 : cellEnds[cell - 1] + 1)..cellEnds[cell]].TrimEnd((byte)'\r');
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
                var location = new SourceLocation(lines.file, line, column + 1);
                var needsNoTrimming = StartsVisibly(bytes) && IsVisibleAscii(bytes[^1]);
                return needsNoTrimming ? new Cell(written, location) : Cell.FromText(written, location);
            }
        }

        public override bool IsEmptyAt(int column) => !StartsVisibly(Utf8At(column)) && this[column].IsEmpty;

        private static bool StartsVisibly(ReadOnlySpan<byte> bytes) => !bytes.IsEmpty && IsVisibleAscii(bytes[0]);

        private static bool IsVisibleAscii(byte character) => character is >= (byte)'!' and <= (byte)'~';

        public override ReadOnlySpan<byte> Utf8At(int column)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)length, nameof(column));
            return lines.BytesOf(firstCell + column);
        }
    }
}
