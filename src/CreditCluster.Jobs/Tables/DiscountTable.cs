using System.Globalization;
using CreditCluster.Jobs.Syntax;

namespace CreditCluster.Jobs.Tables;

/// <summary>A row for each time, with its discount factor or its zero rate.</summary>
internal static class DiscountTable
{
    /// <summary>Bare rates are decimals, as everywhere in a job. Above this they may be percentages, and need a unit.</summary>
    private const double HighestBareRate = 0.2;

    private static readonly string[] Times = ["maturity", "maturitydate", "enddate", "time", "years", "tenor", "term", "date", "t"];
    private static readonly string[] Factors = ["discountfactor", "discountfactors", "df", "factor", "discount"];
    private static readonly string[] Rates = ["zerorate", "zerorates", "zero", "spotrate", "rate", "yield"];

    public static TableKind Kind { get; } = new(
        (headings, _) => Heading.Find(headings, Times) is not null && Heading.Find(headings, [.. Factors, .. Rates]) is not null,
        "it needs a column \"date\", \"tenor\" or \"time\", and a column \"discountFactor\" or \"zeroRate\"");

    public static Node Read(Table table, TableOptions options)
    {
        var factors = table.Take(Factors);
        var column = factors ?? table.Take(Rates)!;
        var times = table.Take(TimeNames(table))!;
        List<Node> points = [];
        foreach (var row in table.Rows)
        {
            var (time, cell) = (row[times.Index], row[column.Index]);
            if (cell.IsMissing)
            {
                table.Note(cell.Place, $"there is no value for {time.Shown}, so the curve is interpolated there");
                continue;
            }

            var value = factors is null
                ? ReadRate(table, cell, column, options)
                : table.Cells.Rate(cell, column.Unit ?? RateUnit.Decimal, RateUnit.Decimal, remedy: "");
            points.Add(new ListNode(time.Place, [table.Cells.Time(time), value]));
        }

        if (factors is null && table.Rows.Exists(row => IsBare(row[column.Index], column, options)))
            table.Note(column.Cell.Place, "these rates are read as decimals, 0.03 for 3%; \"unit\" beside \"file\" says so, or otherwise");

        table.Finish();
        var list = new ListNode(table.Place, [.. points]);
        return new ObjectNode(table.Place, [new Member(factors is null ? "zeroRates" : "discountFactors", table.Place, list)]);
    }

    /// <summary>Beside a tenor, a "date" that changes from row to row is the exact one. One that does not is the curve's own.</summary>
    private static string[] TimeNames(Table table) =>
        Heading.Find(table.Headings, ["date"]) is { } dates && table.Rows.DistinctBy(row => row[dates.Index].Text).Count() > 1
            ? ["maturity", "maturitydate", "enddate", "date"]
            : Times;

    private static bool IsBare(Cell cell, Heading column, TableOptions options) =>
        (column.Unit ?? options.Unit) is null && NumberText.Parse(cell.Text) is { IsNumber: true, Unit: null };

    private static Node ReadRate(Table table, Cell cell, Heading column, TableOptions options)
    {
        var rate = table.Cells.Rate(cell, column, RateUnit.Decimal, otherwise: RateUnit.Decimal);
        var isLarge = rate is NumberNode { Text: var text } && Math.Abs(double.Parse(text, CultureInfo.InvariantCulture)) > HighestBareRate;
        return isLarge && IsBare(cell, column, options) ? table.Cells.Rate(cell, column, RateUnit.Decimal) : rate;
    }
}
