using CreditCluster.Jobs.Results;

namespace CreditCluster.Cli.Output;

/// <summary>Prints a netting set's exposure profiles, with a row for each date.</summary>
internal static class ProfileTable
{
    /// <summary>A profile with more dates than this is thinned out.</summary>
    private const int MaxDates = 12;

    public static void Write(NettingSetResult set, TextWriter output)
    {
        var profile = set.Profile.ToList();
        var shown = Thinned(profile);
        string[] header = ["netting set", "date", "epe", "std error", "ene", "std error", "pfe", "std error"];
        var rows = shown.Select((date, index) => RowOf(index == 0 ? set.Id : "", date));
        TextTable.Write(output, [header, .. rows], rightAligned: [2, 3, 4, 5, 6, 7]);
        if (shown.Count < profile.Count)
            output.WriteLine($"{shown.Count} of {profile.Count:N0} dates, with the largest pfe; all are in --out");

        output.WriteLine();
    }

    /// <summary>Dates at equal strides, with the last and that of the largest potential future exposure.</summary>
    private static List<ProfilePoint> Thinned(List<ProfilePoint> profile)
    {
        var stride = (profile.Count + MaxDates - 1) / MaxDates;
        var peak = profile.MaxBy(date => date.Pfe.Value);
        return [.. profile.Where((date, index) => (index + 1) % stride == 0 || date == peak || date == profile[^1])];
    }

    private static string[] RowOf(string set, ProfilePoint date)
    {
        var texts = new[] { date.Epe, date.Ene, date.Pfe }.Select(measure => measure.ToText());
        return [set, date.Date, .. texts.SelectMany(text => new[] { text.Value, text.Error })];
    }
}
