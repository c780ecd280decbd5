using System.Text;
using CommunityToolkit.HighPerformance;

namespace CreditCluster.Jobs.Tables.Formats;

/// <summary>Consecutive lines of a text file, in UTF-8.</summary>
/// <param name="First">The number of the first line in its file.</param>
internal readonly record struct Lines(ReadOnlyMemory<byte> Text, int First)
{
    /// <summary>The number of line feeds.</summary>
    public int Breaks => System.MemoryExtensions.Count(Text.Span, (byte)'\n');

    public TextReader OpenReader() =>
        new StreamReader(Text.AsStream(), new UTF8Encoding(), detectEncodingFromByteOrderMarks: false);

    /// <summary>The lines that follow some with which these start.</summary>
    public Lines After(Lines start) => new(Text[start.Text.Length..], First + start.Breaks);

    /// <summary>Cuts the text at the first line feed after each so many bytes.</summary>
    public IEnumerable<Lines> Chunks(int bytes)
    {
        var rest = this;
        while (!rest.Text.IsEmpty)
        {
            var skipped = Math.Min(bytes, rest.Text.Length);
            var lineFeed = rest.Text.Span[skipped..].IndexOf((byte)'\n');
            var chunk = lineFeed < 0 ? rest : rest with { Text = rest.Text[..(skipped + lineFeed + 1)] };
            yield return chunk;
            rest = rest.After(chunk);
        }
    }
}
