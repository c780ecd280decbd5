using System.Text;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Tables.Formats;

/// <summary>Reads a text file of any length as blocks of whole lines, in UTF-8.</summary>
/// <param name="open">Opens the file at its start.</param>
internal sealed class CsvBlocks(Func<Stream> open, string file)
{
    private const int MaxLineBytes = 64 << 20;

    /// <summary>True once a block was not Unicode, and was read as Windows-1252.</summary>
    public bool IsCodePageAssumed { get; private set; }

    /// <summary>Reads the file from its start. A block is overwritten when the next one is read.</summary>
    public IEnumerable<Lines> Read(int blockBytes)
    {
        using var stream = TextEncoding.OpenAsUtf8(open());
        var buffer = new byte[blockBytes];
        var filled = 0;
        var line = 1;
        while (true)
        {
            var free = buffer.Length - filled;
            filled += stream.ReadAtLeast(buffer.AsSpan(filled), free, throwOnEndOfStream: false);
            var isLast = filled < buffer.Length;
            var length = isLast ? filled : LengthOfWholeRows(buffer);
            if (length > 0)
                yield return new Lines(Decode(buffer.AsMemory(0, length)), line);

            if (isLast)
                yield break;

            line += CountLines(buffer.AsSpan(0, length));
            if (line > Limits.HistoryLines)
                throw Refuse($"has more than the limit of {Limits.HistoryLines:N0} lines");
            if (length == 0 && buffer.Length >= MaxLineBytes)
                throw Refuse($"has a line that is longer than the limit of {MaxLineBytes >> 20} MB");

            filled -= length;
            Array.Copy(buffer, length, buffer, 0, filled);
            if (length == 0)
                Array.Resize(ref buffer, 2 * buffer.Length);
        }
    }

    private static int CountLines(ReadOnlySpan<byte> text) =>
        text.Count((byte)'\n') is > 0 and var lineFeeds ? lineFeeds : text.Count((byte)'\r');

    /// <summary>The length up to the last line break that is outside quotation marks, or else up to the last.</summary>
    private static int LengthOfWholeRows(ReadOnlySpan<byte> text)
    {
        // A carriage return at the very end may be the first half of a line break.
        var lineBreak = text.Contains((byte)'\n') ? (byte)'\n' : (byte)'\r';
        var wholeLines = text[..^1].LastIndexOf(lineBreak) + 1;
        var length = wholeLines;
        var quoteCount = text[..length].Count((byte)'"');
        while (quoteCount % 2 == 1)
        {
            var lineStart = text[..(length - 1)].LastIndexOf(lineBreak) + 1;
            quoteCount -= text[lineStart..length].Count((byte)'"');
            length = lineStart;
        }

        return length > 0 ? length : wholeLines;
    }

    private InvalidJobException Refuse(string cause) => new(new SourceLocation(file), cause);

    private ReadOnlyMemory<byte> Decode(ReadOnlyMemory<byte> block)
    {
        if (System.Text.Unicode.Utf8.IsValid(block.Span))
            return block;

        IsCodePageAssumed = true;
        return Encoding.UTF8.GetBytes(TextEncoding.AssumedCodePage.GetString(block.Span));
    }
}
