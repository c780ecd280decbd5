using System.Globalization;
using System.Text.RegularExpressions;

namespace CreditCluster.Jobs.Syntax;

/// <summary>Whether the day or the month comes first in a date such as 03/04/2024.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>
/// The date that a text stands for in each <see cref="DateOrder"/>, or null where the text is no date in that order.
/// The two dates differ for a text such as 03/04/2024.
/// </summary>
internal readonly partial record struct DateText(DateOnly? DayFirst, DateOnly? MonthFirst)
{
    private static readonly string[] UnambiguousFormats =
    [
        "yyyy M d", "yyyyMMdd", "yyyy MMM d",
        "d MMM yyyy", "d MMMM yyyy", "d MMM yy", "d MMMM yy", "dMMMyyyy", "dMMMyy",
        "MMM d yyyy", "MMMM d yyyy",
    ];

    /// <summary>Reads a two-digit year as 20xx, because maturities lie in the future.</summary>
    private static readonly DateTimeFormatInfo FormatInfo = new()
    {
        Calendar = new GregorianCalendar { TwoDigitYearMax = 2099 },
    };

    public bool IsDate => (DayFirst ?? MonthFirst) is not null;

    /// <summary>The only order in which the text is a date; null if it is a date in both orders or neither.</summary>
    public DateOrder? ImpliedOrder => (DayFirst, MonthFirst) switch
    {
        (not null, null) => DateOrder.DayFirst,
        (null, not null) => DateOrder.MonthFirst,
        _ => null,
    };

    /// <summary>Parses a date in any common spelling, and ignores a time of day after it.</summary>
    public static DateText Parse(string text)
    {
        if (text.Length is < 6 or > 40)
            return default;

        var withoutTime = TimeOfDay().Replace(text.Trim(), "");
        var words = Separators().Replace(withoutTime, " ").Replace("sept ", "sep ", StringComparison.OrdinalIgnoreCase);
        if (ParseExact(words, UnambiguousFormats) is { } date)
            return new DateText(date, date);

        // Nobody writes the month first between full stops.
        var dayFirst = ParseExact(words, "d M yyyy", "d M yy");
        if (text.Contains('.', StringComparison.Ordinal))
            return new DateText(dayFirst, dayFirst);

        return new DateText(dayFirst, ParseExact(words, "M d yyyy", "M d yy"));
    }

    /// <summary>True for a time of day in UTC or at an offset, which is on another date elsewhere.</summary>
    public static bool IsInstant(string text) => text.Length <= 40 && ZoneAtEnd().IsMatch(text);

    /// <summary>Writes a date as YYYY-MM-DD.</summary>
    public static string Iso(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    /// <summary>The date in the given order or, without an order, the only date that the text can be.</summary>
    /// <returns>Null if the text is no date in the given order, or is ambiguous without one.</returns>
    public DateOnly? Resolve(DateOrder? order) => (order ?? ImpliedOrder) switch
    {
        DateOrder.DayFirst => DayFirst,
        DateOrder.MonthFirst => MonthFirst,
        _ => DayFirst == MonthFirst ? DayFirst : null,
    };

    private static DateOnly? ParseExact(string words, params string[] formats)
    {
        var isDate = DateOnly.TryParseExact(words, formats, FormatInfo, DateTimeStyles.None, out var date);
        return isDate && date.Year is >= 1900 and < 2300 ? date : null;
    }

    [GeneratedRegex(@"[T ]\d{1,2}:\d\d(:\d\d(\.\d+)?)?( ?[AP]M|Z)?$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(@"\d:\d\d(\.\d+)?( UTC|[-+]\d\d:\d\d)$")]
    private static partial Regex ZoneAtEnd();

    [GeneratedRegex(@"[-/.,\s]+")]
    private static partial Regex Separators();
}
