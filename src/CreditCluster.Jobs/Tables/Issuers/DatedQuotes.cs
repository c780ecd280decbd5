using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Issuers;

/// <summary>Tells a history of quotes from a curve whose maturities are dates, and picks out today's quotes.</summary>
internal static class DatedQuotes
{
    private const int CouponDay = 20;
    private const int DaysInWeek = 7;

    /// <summary>Refuses dates that are past and no maturity of a standard CDS, or that lie only days apart.</summary>
    public static void RefuseAsCurve(IEnumerable<Cell> labels, Table table, DateOnly? today)
    {
        var cells = labels.DistinctBy(cell => cell.Text).ToList();
        var dates = cells.Select(table.Cells.DateOf).OfType<DateOnly>().Distinct().Order().ToList();
        var areClose = dates.Count > 2
            && dates.Zip(dates.Skip(1)).All(pair => pair.Second.DayNumber - pair.First.DayNumber <= DaysInWeek);
        if (areClose || dates.Exists(date => date <= today && date.Day != CouponDay))
        {
            throw new InvalidJobException(
                cells[0].Location,
                "these dates make the file a history, and no curve: give its \"tenor\" beside \"file\", " +
                "and the quotes of the valuation date are read");
        }
    }

    /// <summary>The rows or columns that are dated the valuation date.</summary>
    public static List<T> OfToday<T>(List<T> items, Func<T, Cell> labelOf, Table table, QuoteKeys keys)
    {
        var tenor = keys.Tenor!.Value.Location;
        if (items.Exists(item => Tenor.Parse(labelOf(item).Text) is not null))
            throw HasOwnTenors(keys.Tenor.Value);

        if (keys.Today is not { } today)
            throw new InvalidJobException(tenor, "a history needs the job's \"valuationDate\", to choose its quotes");

        var dates = items.ConvertAll(item => table.Cells.Time(labelOf(item)));
        var wanted = DateText.Iso(today);
        List<T> kept = [.. items.Where((_, index) => dates[index].AsText() == wanted)];
        return kept.Count > 0
            ? kept
            : throw new InvalidJobException(table.Location, $"no quote is of the valuation date, {wanted}");
    }

    public static InvalidJobException HasOwnTenors(Cell tenor) => new(
        tenor.Location,
        "\"tenor\" is for a file without maturities, and this one has its own: choose among them with \"where\"");
}
