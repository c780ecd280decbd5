using System.Globalization;
using Parquet.Meta;

namespace CreditCluster.Jobs.Tables.Parquet;

/// <summary>Writes the dates and timestamps of one Parquet column as the text of cells.</summary>
/// <remarks>
/// A timestamp is either a local time, or an instant that is stored in UTC. Midnight in Berlin is 23:00 UTC on the day
/// before, so an instant has a date only in a time zone. Without one, midnight in UTC is a date, and any other instant
/// keeps the mark "UTC", which no reader of dates accepts.
/// </remarks>
/// <param name="pandas">What pandas has noted about the column, if it wrote the file.</param>
internal sealed class ParquetTimes(SchemaElement leaf, PandasColumn? pandas)
{
    private const string OutOfRange = "#DATE OUT OF RANGE";

    private readonly bool isLocal =
        leaf.LogicalType?.TIMESTAMP?.IsAdjustedToUTC == false || pandas is { IsLocal: true };

    private readonly TimeZoneInfo? zone = ZoneNamed(pandas?.TimeZone);

    /// <param name="days">The days since 1970.</param>
    public static string DateText(int days) => TimeAt((Int128)days * TimeSpan.TicksPerDay) is { } time
        ? Syntax.DateText.Iso(DateOnly.FromDateTime(time))
        : OutOfRange;

    /// <param name="count">The time since 1970, in the column's unit.</param>
    public string TextOf(long count)
    {
        var unit = leaf.LogicalType?.TIMESTAMP?.Unit;
        Int128 ticks = count;
        if (unit?.NANOS is not null)
            ticks /= TimeSpan.NanosecondsPerTick;
        else if (unit?.MICROS is not null || leaf.ConvertedType == ConvertedType.TIMESTAMP_MICROS)
            ticks *= TimeSpan.TicksPerMicrosecond;
        else
            ticks *= TimeSpan.TicksPerMillisecond;

        return TimeAt(ticks) is { } time ? TextOf(time) : OutOfRange;
    }

    public string TextOf(DateTime stored)
    {
        var time = zone is null ? stored : TimeZoneInfo.ConvertTimeFromUtc(stored, zone);
        if (time.TimeOfDay == TimeSpan.Zero)
            return Syntax.DateText.Iso(DateOnly.FromDateTime(time));

        var text = time.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);
        return isLocal || zone is not null ? text : $"{text} UTC";
    }

    private static DateTime? TimeAt(Int128 ticksSince1970)
    {
        var ticks = DateTime.UnixEpoch.Ticks + ticksSince1970;
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks ? new DateTime((long)ticks) : null;
    }

    /// <summary>A zone such as "Asia/Tokyo" or "+09:00". UTC counts as none: it is what databases convert to.</summary>
    private static TimeZoneInfo? ZoneNamed(string? name)
    {
        TimeZoneInfo? zone = null;
        if (name is ['+' or '-', _, _, ':', _, _])
        {
            var offset = TimeSpan.Parse(name.TrimStart('+'), CultureInfo.InvariantCulture);
            zone = TimeZoneInfo.CreateCustomTimeZone(name, offset, name, name);
        }
        else if (name is not null)
        {
            TimeZoneInfo.TryFindSystemTimeZoneById(name, out zone);
        }

        return zone is null || zone.HasSameRules(TimeZoneInfo.Utc) ? null : zone;
    }
}
