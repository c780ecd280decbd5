using System.Globalization;
using System.Text.RegularExpressions;

namespace CreditCluster.Jobs.Tables.Cells;

/// <summary>The character that separates the whole part of a number from its fraction.</summary>
internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>
/// The number that a text stands for with each <see cref="DecimalMark"/>, or null where the text is no number with that
/// mark, and the unit that the text ends in. The two numbers differ for a text such as 1,250.
/// </summary>
/// <remarks>The numbers are decimals, so that 0.585% becomes exactly the 58.5 bp that could have been typed.</remarks>
internal readonly partial record struct NumberText(decimal? WithPoint, decimal? WithComma, RateUnit? Unit)
{
    public bool IsNumber => (WithPoint ?? WithComma) is not null;

    /// <summary>The only mark with which the text is a number; null if it is one with both marks or neither.</summary>
    public DecimalMark? ImpliedMark => (WithPoint, WithComma) switch
    {
        (not null, null) => DecimalMark.Point,
        (null, not null) => DecimalMark.Comma,
        _ => null,
    };

    /// <summary>Parses a number such as 1,250,000.5, 1 250 000, 1e7, (500) for −500, 0.28% or 28bp.</summary>
    public static NumberText Parse(string text)
    {
        if (text.Length is > 0 and < 19
            && long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var whole))
        {
            return new NumberText(whole, whole, null);
        }

        // A full stop can separate thousands only if exactly three digits follow it.
        if (text.Length is > 4 and < 19 && text[^4] != '.' && char.IsAsciiDigit(text[^1])
            && decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var plain))
        {
            return new NumberText(plain, WithComma: null, Unit: null);
        }

        if (text.Length > 60)
            return default;

        var isBracketed = text is ['(', .., ')'];
        var match = Pattern().Match(isBracketed ? text[1..^1] : text);
        if (!match.Success)
            return default;

        var parts = match.Groups;
        var sign = isBracketed || parts["minus"].Success ? -1 : 1;
        var digits = parts["digits"].Value;
        var exponent = parts["exponent"].Value;
        RateUnit? unit = parts["unit"].Value switch
        {
            "" => null,
            "%" => RateUnit.Percent,
            _ => RateUnit.Bp,
        };
        var withPoint = ParseWithPoint(digits, exponent);
        var withComma = ParseWithPoint(string.Concat(digits.Select(SwapPointAndComma)), exponent);
        return new NumberText(sign * withPoint, sign * withComma, unit);
    }

    /// <summary>The number with the given mark or, without a mark, the only number that the text can be.</summary>
    /// <returns>Null if the text is no number with the given mark, or is ambiguous without one.</returns>
    public decimal? Resolve(DecimalMark? mark) => (mark ?? ImpliedMark) switch
    {
        DecimalMark.Point => WithPoint,
        DecimalMark.Comma => WithComma,
        _ => WithPoint == WithComma ? WithPoint : null,
    };

    private static char SwapPointAndComma(char character) => character switch
    {
        '.' => ',',
        ',' => '.',
        _ => character,
    };

    private static decimal? ParseWithPoint(string digits, string exponent)
    {
        if (!GroupedDigits().IsMatch(digits))
            return null;

        var plain = string.Concat(digits.Where(c => c == '.' || char.IsAsciiDigit(c))) + exponent;
        var isNumber = decimal.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && number < 1e22m ? number : null;
    }

    [GeneratedRegex(
        @"^(?:(?<minus>[-−])|\+)?\s*(?<digits>[.,]?[0-9](?:[0-9.,'’\s]*[0-9.,])?)" +
        @"(?<exponent>e[-+]?[0-9]+)?\s*(?<unit>%|bps?)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Pattern();

    /// <summary>Matches digits with an optional decimal point, and separators only between groups of three.</summary>
    [GeneratedRegex(@"^(?:[0-9]*|[1-9][0-9]{0,2}(?:[,'’\s][0-9]{3})+)(?:\.[0-9]*)?$")]
    private static partial Regex GroupedDigits();
}
