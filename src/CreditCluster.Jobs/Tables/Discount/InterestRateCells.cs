using System.Globalization;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Discount;

/// <summary>Reads a table's interest rates, which are decimals if they show no unit.</summary>
internal sealed class InterestRateCells(Table table)
{
    /// <summary>
    /// The largest rate that may have no unit. Such rates are decimals, as everywhere in a job, but a larger one may
    /// be a percentage.
    /// </summary>
    private const double MaxUnitlessRate = 0.2;

    public void NoteUnitless(List<Row> rows, Heading column)
    {
        const string Text =
            "these rates are read as decimals, 0.03 for 3%; \"unit\" beside \"file\" says so, or otherwise";
        if (rows.Exists(row => IsUnitless(row[column.Index], column)))
            table.Note(column.Cell.Location, Text);
    }

    public Node Read(Cell cell, Heading column)
    {
        var rate = table.Cells.Rate(cell, column, RateUnit.Decimal, otherwise: RateUnit.Decimal);
        var isLarge = rate is NumberNode number
            && Math.Abs(double.Parse(number.Text, CultureInfo.InvariantCulture)) > MaxUnitlessRate;

        // Reading the cell again without a default unit reports that the unit is missing.
        return isLarge && IsUnitless(cell, column) ? table.Cells.Rate(cell, column, RateUnit.Decimal) : rate;
    }

    /// <summary>True for a number whose unit is given by neither the cell, its header nor the job.</summary>
    private bool IsUnitless(Cell cell, Heading column) =>
        (column.Unit ?? table.Options.Unit) is null && NumberText.Parse(cell.Text) is { IsNumber: true, Unit: null };
}
