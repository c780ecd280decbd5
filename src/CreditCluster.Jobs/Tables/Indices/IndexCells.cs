using System.Text.RegularExpressions;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;
using static CreditCluster.Jobs.Syntax.Nodes;

namespace CreditCluster.Jobs.Tables.Indices;

/// <summary>Reads the prices, strikes and tranches of credit indices, without guessing a unit.</summary>
internal static partial class IndexCells
{
    /// <summary>No index trades this low in points, and none this high as a share of par.</summary>
    public const decimal LowestPrice = 5;

    public static ColumnName StrikePrice { get; } = ColumnName.OfFigures("strikePrice", "strikeprice pricestrike");

    /// <summary>A column that says for each row whether its strike is a price or a spread.</summary>
    public static ColumnName StrikeType { get; } = ColumnName.OfText("strikeType", "striketype strikeconvention");

    public static bool IsTranche(Cell cell) => TranchePattern().IsMatch(cell.Text);

    /// <summary>The unit that the cell shows, or else its header.</summary>
    public static RateUnit? UnitOf(ColumnCell value) => NumberText.Parse(value.Cell.Text).Unit ?? value.Column.Unit;

    /// <summary>Reads a decimal. A number above <paramref name="highest"/> must show its unit.</summary>
    /// <param name="key">The column's name in a job's <c>columns</c>.</param>
    public static Node Share(ColumnCell value, string key, CellReader cells, decimal highest = 1)
    {
        var share = cells.Decimal(value.Cell, value.Column);
        return UnitOf(value) is null && share.AsNumber() > highest
            ? cells.RefuseOnce(value.Cell, $"has no unit: if it is in percent, {Remedy(key + "Percent", value)}")
            : share;
    }

    /// <summary>Reads a price in points. One near 1 is a share of par only if the job or the header says so.</summary>
    /// <param name="key">The column's name in a job's <c>columns</c>.</param>
    public static Node Price(ColumnCell value, string key, CellReader cells, RateUnit? jobUnit)
    {
        var (cell, column) = value;
        if (UnitOf(value) == RateUnit.Bp)
            return new UnreadableNode(cell.Location, $"{cell.Display} is in basis points, and so is no price");

        var points = cells.Rate(cell, column.Unit ?? RateUnit.Percent, RateUnit.Percent, remedy: "");
        if (UnitOf(value) is not null || !(points.AsNumber() < LowestPrice))
            return points;

        if (jobUnit == RateUnit.Decimal)
            return cells.Rate(cell, RateUnit.Decimal, RateUnit.Percent, remedy: "");

        return cells.RefuseOnce(cell, $"is no price in points: if 1 is par, {Remedy(key + "Decimal", value)}");
    }

    /// <summary>Reads a cell of a column "strike" as <c>strikeBp</c> or <c>strikePrice</c>.</summary>
    /// <remarks>The job's <c>unit</c> does not say which, because it may be meant for other columns.</remarks>
    /// <param name="type">The row's <see cref="StrikeType"/>, if it has one.</param>
    public static Member ReadStrike(ColumnCell value, Cell? type, CellReader cells, RateUnit? jobUnit)
    {
        var (cell, column) = value;
        var stated = type is { IsMissing: false } word ? Heading.Normalise(word.Text) : null;
        if (stated == "price")
            return MemberOf(StrikePrice.Key, Price(value, "strike", cells, jobUnit));

        if (stated is not (null or "spread"))
        {
            var cause = $"{type!.Value.Display} is no type of strike: write \"price\" or \"spread\"";
            return MemberOf("strikeBp", new UnreadableNode(type.Value.Location, cause));
        }

        if (stated == "spread" || UnitOf(value) == RateUnit.Bp || column.Words.Split(' ').Contains("spread"))
            return MemberOf("strikeBp", cells.Rate(cell, column, RateUnit.Bp));

        var doubt = $"can be a spread or a price: {Remedy("strikeBp", value)}, or \"strikePrice\" in its place; " +
            "a column \"strike type\" can say which for each row";
        return MemberOf("strikeBp", cells.RefuseOnce(cell, doubt));
    }

    /// <summary>Reads a cell such as "3-7%" as an attachment and a detachment.</summary>
    public static Member[] Tranche(ColumnCell value, CellReader cells)
    {
        var cell = value.Cell;
        var match = TranchePattern().Match(cell.Text);
        if (!match.Success)
        {
            var fault = new UnreadableNode(cell.Location, $"{cell.Display} is no tranche, such as 3-7%");
            return [MemberOf("attachment", fault), MemberOf("detachment", fault)];
        }

        var unit = cell.Text.Contains('%', StringComparison.Ordinal) ? "%" : "";
        Member Point(string key)
        {
            var part = new Cell(match.Groups[key].Value + unit, cell.Location);
            return MemberOf(key, Share(value with { Cell = part }, IndexColumns.Tranche.Key, cells));
        }

        return [Point("attachment"), Point("detachment")];
    }

    private static string Remedy(string key, ColumnCell value) =>
        $"give \"columns\": {{ \"{key}\": {value.Column.Cell.Display} }} beside \"file\"";

    [GeneratedRegex(
        @"^(?<attachment>[0-9][0-9.,]{0,20}) ?%? ?(?:[-–—]|to) ?(?<detachment>[0-9][0-9.,]{0,20}) ?%?$")]
    private static partial Regex TranchePattern();
}
