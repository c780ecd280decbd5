using Fastenshtein;

namespace CreditCluster.Work;

/// <summary>Quotes user input in messages, and suggests corrections for misspelt words.</summary>
public static class Spelling
{
    private const int MaxShownLength = 60;
    private const int MaxListedChoices = 24;

    /// <summary>The text in quotation marks, truncated and escaped as by <see cref="Sanitise"/>.</summary>
    public static string Quote(string text) => $"\"{Sanitise(text)}\"";

    /// <summary>Truncates the text, and escapes the control characters that would act on a terminal.</summary>
    public static string Sanitise(string text) =>
        string.Concat(Truncate(text).Select(c => char.IsControl(c) ? $"\\u{(int)c:x4}" : c.ToString()));

    /// <summary>Shortens a long text, and marks the cut with an ellipsis.</summary>
    public static string Truncate(string text)
    {
        if (text.Length <= MaxShownLength)
            return text;

        var splitsCharacter = char.IsSurrogatePair(text, MaxShownLength - 1);
        return text[..(splitsCharacter ? MaxShownLength - 1 : MaxShownLength)] + "…";
    }

    /// <summary>The known word that is closest by edit distance, ignoring case; null if none is close.</summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        var written = Truncate(word).ToUpperInvariant();
        var levenshtein = new Levenshtein(written);
        double RelativeDistance(string candidate)
        {
            candidate = Truncate(candidate).ToUpperInvariant();
            var distance = (double)levenshtein.DistanceFrom(candidate) / Math.Max(written.Length, candidate.Length);
            var abbreviates = written.Length >= 3 && candidate.Contains(written, StringComparison.Ordinal);
            return abbreviates || IsAnagram(written, candidate) ? distance / 2 : distance;
        }

        return known.MinBy(RelativeDistance) is { } best && RelativeDistance(best) <= 0.5 ? best : null;
    }

    /// <summary>Whether a word is so close to a known word that it is probably a typing error.</summary>
    public static bool IsTypo(string word, string known) =>
        word != known
        && known.Length > 3
        && (Levenshtein.Distance(word, known) <= known.Length / 8 + 1 || IsAnagram(word, known));

    /// <summary>
    /// The end of a message about an unknown word: the nearest known word, or else all known words if they are few.
    /// </summary>
    public static string Advice(string word, IEnumerable<string> known) => Suggest(Nearest(word, known), known);

    /// <summary>Like <see cref="Advice"/>, for a caller that has already looked for the nearest word.</summary>
    public static string Suggest(string? nearest, IEnumerable<string> known)
    {
        if (nearest is not null)
            return $"; did you mean {Quote(nearest)}?";

        var count = known.Take(MaxListedChoices + 1).Count();
        return count is > 0 and <= MaxListedChoices
            ? $"; the choices are {string.Join(", ", known.Select(Quote))}"
            : "";
    }

    private static bool IsAnagram(string first, string second) => first.Order().SequenceEqual(second.Order());
}
