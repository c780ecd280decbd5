using System.Text;
using System.Text.Unicode;

namespace CreditCluster.Jobs.Syntax;

/// <summary>Reads text in the encodings that editors and spreadsheets save.</summary>
internal static class TextEncoding
{
    private const int Windows1252 = 1252;

    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> saved) => ToUtf8(saved, out _);

    /// <param name="isAssumed">It is no Unicode, and nothing in a file says which code page it is.</param>
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> saved, out bool isAssumed)
    {
        // Without a byte-order mark, UTF-16 shows by the zero half of its first character, which in these files is ASCII.
        var (encoding, mark) = saved.Span switch
        {
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (Encoding.UTF8, 0),
        };

        var text = saved[mark..];
        isAssumed = encoding == Encoding.UTF8 && !Utf8.IsValid(text.Span);
        encoding = isAssumed ? CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)! : encoding;
        return encoding == Encoding.UTF8 ? text : Encoding.UTF8.GetBytes(encoding.GetString(text.Span));
    }
}
