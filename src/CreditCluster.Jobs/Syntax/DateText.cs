using System.Globalization;
using System.Text.RegularExpressions;

namespace CreditCluster.Jobs.Syntax;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>The dates that a text can stand for. They differ for one such as 03/04/2024.</summary>
internal readonly partial record struct DateText(DateOnly? DayFirst, DateOnly? MonthFirst)
{
    private static readonly string[] YearFirst = ["yyyy M d", "yyyyMMdd", "yyyy MMM d"];
    private static readonly string[] Named = ["d MMM yyyy", "d MMMM yyyy", "d MMM yy", "d MMMM yy", "dMMMyyyy", "dMMMyy"];
    private static readonly string[] NamedFirst = ["MMM d yyyy", "MMMM d yyyy"];
    private static readonly string[] Plain = [.. YearFirst, .. Named, .. NamedFirst];

    /// <summary>A year of two digits is in this century: maturities lie ahead.</summary>
    private static readonly DateTimeFormatInfo Format = new() { Calendar = new GregorianCalendar { TwoDigitYearMax = 2099 } };

    public bool IsDate => (DayFirst ?? MonthFirst) is not null;

    /// <summary>The order that it can only be in, if there is one.</summary>
    public DateOrder? Shows => (DayFirst, MonthFirst) switch
    {
        (not null, null) => DateOrder.DayFirst,
        (null, not null) => DateOrder.MonthFirst,
        _ => null,
    };

    public static DateText Parse(string text)
    {
        if (text.Length is < 6 or > 40)
            return default;

        var words = Separators().Replace(TimeOfDay().Replace(text.Trim(), ""), " ")
            .Replace("sept ", "sep ", StringComparison.OrdinalIgnoreCase);
        if (Read(words, Plain) is { } date)
            return new DateText(date, date);

        // Nobody writes the month first between full stops.
        var dayFirst = Read(words, "d M yyyy", "d M yy");
        return new DateText(dayFirst, text.Contains('.', StringComparison.Ordinal) ? dayFirst : Read(words, "M d yyyy", "M d yy"));
    }

    public static string Iso(DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    /// <returns>Null if it is no date in that order, or is ambiguous without one.</returns>
    public DateOnly? In(DateOrder? order) => (order ?? Shows) switch
    {
        DateOrder.DayFirst => DayFirst,
        DateOrder.MonthFirst => MonthFirst,
        _ => DayFirst == MonthFirst ? DayFirst : null,
    };

    private static DateOnly? Read(string words, params string[] formats) =>
        DateOnly.TryParseExact(words, formats, Format, DateTimeStyles.None, out var date) && date.Year is >= 1900 and < 2300 ? date : null;

    [GeneratedRegex(@"[T ]\d{1,2}:\d\d(:\d\d(\.\d+)?)?( ?[AP]M|Z)?$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(@"[-/.,\s]+")]
    private static partial Regex Separators();
}
