using System.Text;
using System.Text.Unicode;

namespace CreditCluster.Jobs.Syntax;

/// <summary>Reads text in the encodings that editors and spreadsheets save.</summary>
internal static class TextEncoding
{
    private const int Windows1252 = 1252;

    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> saved)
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
        if (encoding == Encoding.UTF8)
        {
            if (Utf8.IsValid(text.Span))
                return text;

            encoding = CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!;
        }

        return Encoding.UTF8.GetBytes(encoding.GetString(text.Span));
    }
}
