using System.Text.RegularExpressions;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>
/// A column's header. "Spread (bp)", "spread_bp" and "spreadBp" all have the name "spread" and the unit basis points.
/// </summary>
/// <param name="Index">The column's position, from 0.</param>
/// <param name="Cell">The header as it is written.</param>
/// <param name="Name">The header in lower case, with only its letters and numbers, and without its unit.</param>
/// <param name="Unit">The unit at the end of the header, if any.</param>
internal sealed partial record Heading(int Index, Cell Cell, string Name, RateUnit? Unit)
{
    /// <summary>True if the job's <c>columns</c> has given the column its <see cref="Name"/>.</summary>
    public bool IsChosen { get; init; }

    /// <summary>The header's words in lower case, parted by spaces: "notional usd" for "NotionalUSD".</summary>
    public string Words => WordBreak().Replace(Spelling.Truncate(Cell.Text), " ").Trim().ToLowerInvariant();

    /// <summary>The column as a message names it.</summary>
    public string Display => Cell.IsEmpty ? $"column {Index + 1}" : Cell.Display;

    public static Heading[] Of(Row row) => [.. row.Select(Of)];

    /// <summary>The first heading with one of the names, which are in order of preference.</summary>
    public static Heading? Find(Heading[] headings, string[] names) => names
        .Select(name => Array.Find(headings, heading => heading.Name == name))
        .FirstOrDefault(found => found is not null);

    /// <summary>Converts a text to lower case, spells out "%", and keeps only letters and numbers.</summary>
    public static string Normalise(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange('a', 'z'))
            return text;

        return Punctuation().Replace(text.ToLowerInvariant().Replace("%", "percent"), "");
    }

    public static Heading Of(Cell cell, int index)
    {
        // A leading zero keeps the decimal mark of a tenor such as ".5Y" from being dropped as punctuation.
        var text = cell.Text is ['.' or ',', >= '0' and <= '9', ..] ? "0" + cell.Text : cell.Text;
        var parts = NameAndUnit().Match(Normalise(Spelling.Truncate(text))).Groups;
        return new Heading(index, cell, parts["name"].Value, UnitOf(parts));
    }

    private static RateUnit? UnitOf(GroupCollection parts)
    {
        if (parts["bp"].Success)
            return RateUnit.Bp;

        if (parts["percent"].Success)
            return RateUnit.Percent;

        return parts["decimal"].Success ? RateUnit.Decimal : null;
    }

    [GeneratedRegex(@"[^\p{L}\p{Nd}]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();

    /// <summary>Matches any character but a letter, a digit, or a decimal mark between two digits.</summary>
    [GeneratedRegex(@"(?!(?<=\d)[.,]\d)[^\p{L}\p{Nd}]")]
    private static partial Regex Punctuation();

    [GeneratedRegex(
        @"^(?<name>.*?)(?:(?<=.)(?:in)?" +
        @"(?:(?<bp>bps?|basispoints)|(?<percent>percent|pct|points|pts)|(?<decimal>decimal)))?$")]
    private static partial Regex NameAndUnit();
}
