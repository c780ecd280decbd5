using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Reading;

/// <summary>
/// Finds the trades that have run out. Only a date can be in the past: a time in years must be positive.
/// </summary>
internal static class Expiry
{
    /// <summary>The types of trade whose maturity, as a tenor, follows the roll rule of the standard CDS.</summary>
    private static readonly HashSet<string> StandardTypes =
        new(
            ["cds", "cdsOption", "constantMaturityCds", "tranche", "nthToDefault", .. IndexTradeReader.Types],
            StringComparer.OrdinalIgnoreCase);

    private static readonly HashSet<string> OptionTypes =
        new(["cdsOption", "indexOption"], StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// The date on which a trade ended: a maturity up to today, or a last exercise date before today. Null for a live
    /// trade. The keys of a trade that has ended are from now on read as of a day on which it was live.
    /// </summary>
    public static DateOnly? EndOf(Fields trade)
    {
        if (trade.Self.Calendar is not { } calendar)
            return null;

        var maturity = MaturityOf(trade, calendar);
        var exerciseDates = trade.Has("expiry") || trade.Has("exerciseDates") ? ExerciseDatesOf(trade) : [];
        var lastExercise = exerciseDates.LastOrDefault();
        var end = lastExercise < calendar.Today ? lastExercise : maturity;
        if (end is not { } endDate || endDate > calendar.Today)
            return null;

        ReadAsOfDayBefore(trade, exerciseDates.Append(endDate).Min()!.Value);
        return endDate;
    }

    /// <summary>Makes an expired trade or quote be checked as it would have been on the day before a date.</summary>
    public static void ReadAsOfDayBefore(Fields fields, DateOnly date) =>
        fields.Self.Calendar = fields.Self.Calendar! with { Today = date.AddDays(-1) };

    private static DateOnly? MaturityOf(Fields trade, JobCalendar calendar)
    {
        if (trade.Optional("maturity") is not { } maturity)
            return null;

        var isStandard = trade.Optional("type")?.Node is TextNode type && StandardTypes.Contains(type.Text);
        return isStandard ? CdsScheduleReader.StandardMaturityOf(maturity, calendar) : maturity.AsDate();
    }

    /// <summary>An option's exercise dates as written; null for one that is not a date.</summary>
    private static DateOnly?[] ExerciseDatesOf(Fields trade)
    {
        if (trade.Optional("type")?.Node is not TextNode type || !OptionTypes.Contains(type.Text))
            return [];

        if (trade.Optional("expiry") is { } expiry)
            return [expiry.AsDate()];

        return trade.Optional("exerciseDates") is { Node: ListNode { Items.Length: <= Limits.OptionDates } } list
            ? [.. list.ItemsOrEmpty(Limits.OptionDates).Select(item => item.AsDate())]
            : [];
    }
}
