using System.Text;
using System.Text.Unicode;

namespace CreditCluster.Jobs.Syntax;

/// <summary>Reads text in the encodings that editors and spreadsheets save.</summary>
internal static class TextEncoding
{
    /// <summary>The warning about a file whose code page had to be assumed.</summary>
    public const string CodePageNote =
        "this is not UTF-8, and is read as Windows-1252; if names look wrong, save it as UTF-8";

    private const int Windows1252 = 1252;

    /// <summary>The encoding of a file that is not Unicode.</summary>
    public static Encoding AssumedCodePage => CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!;

    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> content) => ToUtf8(content, out _);

    /// <summary>Converts a file's content to UTF-8 without a byte-order mark.</summary>
    /// <param name="isCodePageAssumed">
    /// True if the content is not Unicode. A file does not name its code page, so Windows-1252 is assumed.
    /// </param>
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> content, out bool isCodePageAssumed)
    {
        var (encoding, markLength) = Detect(content.Span);
        var text = content[markLength..];
        isCodePageAssumed = encoding == Encoding.UTF8 && !Utf8.IsValid(text.Span);
        if (isCodePageAssumed)
            encoding = AssumedCodePage;

        return encoding == Encoding.UTF8 ? text : Encoding.UTF8.GetBytes(encoding.GetString(text.Span));
    }

    /// <summary>Reads a seekable stream as UTF-8 without a mark. Text that is not Unicode stays as it is.</summary>
    public static Stream OpenAsUtf8(Stream stream)
    {
        Span<byte> start = stackalloc byte[4];
        var length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        var (encoding, markLength) = Detect(start[..length]);
        stream.Position = markLength;
        return encoding == Encoding.UTF8 ? stream : Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8);
    }

    /// <summary>These files start with an ASCII character, whose zero byte reveals UTF-16 without a mark.</summary>
    private static (Encoding Encoding, int MarkLength) Detect(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
        [not 0, 0, ..] => (Encoding.Unicode, 0),
        [0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
        _ => (Encoding.UTF8, 0),
    };
}
