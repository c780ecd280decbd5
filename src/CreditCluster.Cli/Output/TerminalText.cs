namespace CreditCluster.Cli.Output;

/// <summary>Keeps users' text from acting on a terminal.</summary>
internal static class TerminalText
{
    /// <summary>Writes as JSON escapes the characters that command a terminal, end a line or reorder one.</summary>
    public static string Escape(string text) =>
        text.AsSpan().ContainsAnyExceptInRange(' ', '~') ? string.Concat(text.Select(Escape)) : text;

    private static string Escape(char character) =>
        char.IsControl(character) || character is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069')
            ? $"\\u{(int)character:x4}"
            : character.ToString();
}
