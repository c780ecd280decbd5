using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Scenarios;

/// <summary>Reads the moves in a row of a table of scenarios, each in the unit of its key.</summary>
internal sealed class ScenarioCells
{
    /// <summary>A shift of this many percentage points is more likely to be meant as a relative change.</summary>
    private const decimal LargestPercentShift = 10;

    private const decimal BasisPointsPerPercent = 100;

    private readonly Table table;
    private readonly List<(string Key, Heading Column, Func<Cell, Heading, Node> Read)> columns = [];
    private bool hasNotedPercent;

    /// <summary>Takes the table's columns of moves.</summary>
    public ScenarioCells(Table table)
    {
        this.table = table;
        Take("spreadFactor", ScenarioColumns.SpreadFactor, Factor);
        Take("spreadShiftBp", ScenarioColumns.SpreadShift, SpreadShift);
        Take("rateShiftBp", ScenarioColumns.RateShift, Shift);
        Take("recoveryShift", ScenarioColumns.RecoveryShift, table.Cells.Decimal);
        Take("volatilityFactor", ScenarioColumns.VolatilityFactor, Factor);
    }

    /// <summary>The keys for which a row has a value.</summary>
    public Member[] Read(Row row)
    {
        List<Member> keys = [];
        foreach (var (key, column, read) in columns)
        {
            var cell = row[column.Index];
            if (!cell.IsBlank)
                keys.Add(Nodes.MemberOf(key, read(cell, column)));
            else if (cell.Text.Any(char.IsLetter))
                table.Note(cell.Location, $"{cell.Display} is read as an empty cell: this row gives no \"{key}\"");
        }

        return [.. keys];
    }

    private static bool IsInPercent(Cell cell, RateUnit? otherwise) =>
        (NumberText.Parse(cell.Text).Unit ?? otherwise) == RateUnit.Percent;

    private void Take(string key, ColumnName name, Func<Cell, Heading, Node> read)
    {
        if (table.Take(name) is { } column)
            columns.Add((key, column, read));
    }

    /// <summary>Reads a factor such as 1.5 or 1.5x.</summary>
    private Node Factor(Cell cell, Heading column)
    {
        const string Ambiguous =
            "is ambiguous for a factor, since 50% may be half or half as much again: write 0.5 or 1.5, with no unit";
        if (column.Unit is RateUnit.Percent or RateUnit.Bp)
            return table.Cells.RefuseOnce(column.Cell, Ambiguous);

        var number = cell with { Text = cell.Text.Trim('x', 'X', '×', ' ') };
        if (IsInPercent(number, otherwise: null))
            return new UnreadableNode(cell.Location, $"{cell.Display} {Ambiguous}");

        return table.Cells.PlainNumber(number.IsEmpty ? cell : number);
    }

    /// <summary>Reads a shift in basis points. Nothing but a shift of zero may lack a unit.</summary>
    private Node Shift(Cell cell, Heading column)
    {
        var isZero = NumberText.Parse(cell.Text).Resolve(mark: null) == 0;
        var shift = table.Cells.Rate(cell, column, RateUnit.Bp, otherwise: isZero ? RateUnit.Bp : null);
        var isLarge = Math.Abs(shift.AsNumber() ?? 0) >= LargestPercentShift * BasisPointsPerPercent;
        return isLarge && MayBeRelative(cell, column) ? RefuseAsRelative(cell) : shift;
    }

    /// <summary>A "shock" or "change" of spreads in percent is usually relative, so only a "shift" is read.</summary>
    private Node SpreadShift(Cell cell, Heading column)
    {
        var shift = Shift(cell, column);
        if (shift.AsNumber() is null or 0 || !MayBeRelative(cell, column))
            return shift;

        if (!column.Name.Contains("shift", StringComparison.Ordinal))
            return RefuseAsRelative(cell);

        if (!hasNotedPercent)
            table.Note(cell.Location, $"{column.Display} is read as percentage points: 1% adds 100 bp to a spread");

        hasNotedPercent = true;
        return shift;
    }

    private bool MayBeRelative(Cell cell, Heading column) => IsInPercent(cell, column.Unit ?? table.Options.Unit);

    private UnreadableNode RefuseAsRelative(Cell cell) => table.Cells.RefuseOnce(
        cell,
        "in percent may be a relative change or percentage points: write a shift in bp, or a relative change of " +
        "spreads in a column \"spread factor\", as 1.5 for +50%");
}
