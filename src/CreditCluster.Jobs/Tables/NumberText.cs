using System.Globalization;
using System.Text.RegularExpressions;

namespace CreditCluster.Jobs.Tables;

internal enum RateUnit
{
    Bp,
    Percent,
    Decimal,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>The numbers that a text can stand for. They differ for one such as 1,250.</summary>
/// <remarks>They are decimals, so that 0.585% becomes exactly the 58.5 that someone else would have typed.</remarks>
internal readonly partial record struct NumberText(decimal? WithPoint, decimal? WithComma, RateUnit? Unit)
{
    public bool IsNumber => (WithPoint ?? WithComma) is not null;

    /// <summary>The mark that it can only be written with, if there is one.</summary>
    public DecimalMark? Shows => (WithPoint, WithComma) switch
    {
        (not null, null) => DecimalMark.Point,
        (null, not null) => DecimalMark.Comma,
        _ => null,
    };

    public static NumberText Parse(string text)
    {
        if (text.Length is > 0 and < 19 && long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var whole))
            return new NumberText(whole, whole, null);

        var isBracketed = text is ['(', .., ')'];
        if (text.Length > 60 || Parts().Match(isBracketed ? text[1..^1] : text) is not { Success: true, Groups: var parts })
            return default;

        var sign = isBracketed || parts["minus"].Success ? -1 : 1;
        var (digits, exponent) = (parts["digits"].Value, parts["exponent"].Value);
        var swapped = string.Concat(digits.Select(c => c switch { '.' => ',', ',' => '.', _ => c }));
        RateUnit? unit = parts["unit"].Value switch { "" => null, "%" => RateUnit.Percent, _ => RateUnit.Bp };
        return new NumberText(sign * Read(digits, exponent), sign * Read(swapped, exponent), unit);
    }

    /// <returns>Null if it is no number with that mark, or is ambiguous without one.</returns>
    public decimal? With(DecimalMark? mark) => (mark ?? Shows) switch
    {
        DecimalMark.Point => WithPoint,
        DecimalMark.Comma => WithComma,
        _ => WithPoint == WithComma ? WithPoint : null,
    };

    private static decimal? Read(string digits, string exponent)
    {
        if (!Grouped().IsMatch(digits))
            return null;

        var plain = string.Concat(digits.Where(c => c == '.' || char.IsAsciiDigit(c))) + exponent;
        return decimal.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number < 1e22m ? number : null;
    }

    [GeneratedRegex(
        @"^(?:(?<minus>[-−])|\+)?\s*(?<digits>[.,]?[0-9](?:[0-9.,'’\s]*[0-9.,])?)(?<exponent>e[-+]?[0-9]+)?\s*(?<unit>%|bps?)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Parts();

    /// <summary>With a decimal point, and any separators between whole groups of three.</summary>
    [GeneratedRegex(@"^(?:[0-9]*|[1-9][0-9]{0,2}(?:[,'’\s][0-9]{3})+)(?:\.[0-9]*)?$")]
    private static partial Regex Grouped();
}
