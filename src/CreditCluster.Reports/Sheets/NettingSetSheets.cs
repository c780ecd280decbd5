using System.Globalization;
using CreditCluster.Jobs.Results;
using CreditCluster.Pricing.Exposure;

namespace CreditCluster.Reports.Sheets;

/// <summary>Makes the sheets of netting sets. Each set has buckets of its own, so a bucket gets a row.</summary>
internal static class NettingSetSheets
{
    private const string Name = "nettingSets";
    private const string Key = "nettingSet";

    public static IEnumerable<Sheet> Of(IEnumerable<NettingSetResult> sets)
    {
        var rows =
            from set in sets
            select new MeasureRow([set.Id], [.. set.Measures.Where(measure => measure.Bucket is null)]);
        return
        [
            .. MeasureSheets.Of(Name, $"{Name}.", [Key], rows),
            Profiles(sets),
            Buckets(sets, ExposureMeasures.AllocatedCva, "trade"),
            Buckets(sets, NettingSetResult.Cs01, "issuer"),
            Buckets(sets, MeasureResult.Pnl, "scenario"),
        ];
    }

    private static Sheet Profiles(IEnumerable<NettingSetResult> sets)
    {
        string[] profiles = [ExposureMeasures.Epe, ExposureMeasures.Ene, ExposureMeasures.Pfe];
        string[] header = [Key, "date", .. profiles, .. profiles.Select(profile => $"{profile}StdError")];
        var rows = sets.SelectMany(set => set.Profile, RowOf);
        return new Sheet($"{Name}.profiles", header, KeyCount: 2, rows);
    }

    private static object?[] RowOf(NettingSetResult set, ProfilePoint point)
    {
        var (date, epe, ene, pfe) = point;
        return [set.Id, CellOf(date), epe.Value, ene.Value, pfe.Value, epe.StdError, ene.StdError, pfe.StdError];
    }

    /// <summary>A profile's date as the job wrote it: a date, a number of years, or a tenor.</summary>
    private static object CellOf(string date)
    {
        if (DateOnly.TryParseExact(date, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day))
            return day;

        return double.TryParse(date, NumberStyles.Float, CultureInfo.InvariantCulture, out var years) ? years : date;
    }

    /// <param name="subject">What a bucket stands for.</param>
    private static Sheet Buckets(IEnumerable<NettingSetResult> sets, string measure, string subject)
    {
        var rows =
            from set in sets
            from each in set.Named(measure)
            select new object?[] { set.Id, each.Bucket, each.Value, each.StdError };
        return new Sheet($"{Name}.{measure}", [Key, subject, measure, "stdError"], KeyCount: 2, rows);
    }
}
