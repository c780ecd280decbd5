using System.Globalization;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Pricing.Exposure;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads the <c>dates</c> or <c>datesPerYear</c> of netting sets.</summary>
internal sealed class ExposureDateReader
{
    private const int DefaultPerYear = 12;

    /// <summary>With more dates a year than this, two would have the same key of four decimals.</summary>
    private const int MaxPerYear = 10_000;

    /// <summary>In years, about 30 seconds. Times that are closer count as one.</summary>
    private const double LeastGap = 1e-6;

    /// <summary>In years. A maturity that rounding has left this far past a date is at that date.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The regular dates made so far, by their number in a year. Sets share them.</summary>
    private readonly Dictionary<int, List<ExposureDate>> regular = [];

    /// <param name="lastMaturity">That of the set's trades, in years.</param>
    public ExposureDate[] Read(Fields set, double lastMaturity)
    {
        var list = set.Optional("dates");
        var perYear = set.Optional("datesPerYear");
        var frequency = (int)(perYear?.Whole(1, MaxPerYear) ?? DefaultPerYear);
        if (list is null)
            return Regular(frequency, lastMaturity, perYear ?? set.Self);

        perYear?.Report("give either \"dates\" or \"datesPerYear\", not both");
        return ReadList(list);
    }

    private static ExposureDate[] ReadList(Value list)
    {
        List<ExposureDate> dates = [];
        var (earlier, earlierTime) = ("today", 0.0);
        foreach (var item in list.Items(Limits.ExposureDates))
        {
            var time = item.Years(Bounds.FutureTime);
            if (double.IsNaN(time))
                continue;

            if (time < earlierTime + LeastGap)
                item.Report($"the dates must rise, but {item.Display} is not after {earlier}");

            (earlier, earlierTime) = (item.Display, time);
            var name = item.Node is NumberNode number ? number.Text : ((TextNode)item.Node).Text;
            dates.Add(new ExposureDate(name, time));
        }

        return [.. dates];
    }

    private static ExposureDate RegularDate(int ordinal, int perYear)
    {
        var rounded = Math.Round((decimal)ordinal / perYear, 4, MidpointRounding.AwayFromZero);
        return new ExposureDate(rounded.ToString("0.####", CultureInfo.InvariantCulture), (double)ordinal / perYear);
    }

    private ExposureDate[] Regular(int perYear, double lastMaturity, Value place)
    {
        var count = Math.Max((int)Math.Ceiling((lastMaturity - Rounding) * perYear), 1);
        if (count > Limits.ExposureDates)
        {
            place.Report(
                $"{count:N0} dates up to the last maturity are more than the limit of {Limits.ExposureDates:N0}");
            return [];
        }

        if (!regular.TryGetValue(perYear, out var dates))
            regular[perYear] = dates = [];

        while (dates.Count < count)
            dates.Add(RegularDate(dates.Count + 1, perYear));

        return [.. dates.Take(count)];
    }
}
