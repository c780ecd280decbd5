using System.Globalization;
using System.Text.RegularExpressions;

namespace CreditCluster.Jobs.Syntax;

/// <summary>A length of time such as 6M or 5Y.</summary>
/// <param name="Unit">D, W, M or Y.</param>
internal readonly partial record struct Tenor(decimal Count, char Unit)
{
    /// <summary>Where no calendar is known.</summary>
    public double Years => Unit switch
    {
        'D' => (double)Count / 365,
        'W' => (double)Count * 7 / 365,
        'M' => (double)Count / 12,
        _ => (double)Count,
    };

    /// <summary>Null unless it is a whole number of them.</summary>
    public int? Months => Whole(Unit == 'Y' ? 12 * Count : Unit == 'M' ? Count : null);

    public static Tenor? Parse(string text) => Pattern().Match(text) is { Success: true, Groups: var parts }
        ? new Tenor(decimal.Parse(parts[1].Value.Replace(',', '.'), CultureInfo.InvariantCulture), char.ToUpperInvariant(parts[2].Value[0]))
        : null;

    /// <returns>Null unless it is a whole number of months or days.</returns>
    public DateOnly? After(DateOnly date) =>
        Months is { } months ? date.AddMonths(months)
        : Whole(Unit == 'W' ? 7 * Count : Unit == 'D' ? Count : null) is { } days ? date.AddDays(days)
        : null;

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Count:0.######}{Unit}");

    private static int? Whole(decimal? count) => count is { } number && decimal.IsInteger(number) ? (int)number : null;

    [GeneratedRegex(
        @"^\s*([0-9]{1,6}(?:[.,][0-9]{1,6})?)\s*(d|days?|w|wks?|weeks?|m|mos?|months?|y|yrs?|years?)\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Pattern();
}
