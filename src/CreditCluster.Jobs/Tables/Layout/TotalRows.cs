using System.Text.RegularExpressions;
using CreditCluster.Jobs.Tables.Cells;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>Recognises the rows of totals, subtotals and averages that spreadsheets put among a table's rows.</summary>
internal static partial class TotalRows
{
    /// <summary>True for a text such as "Total", "Subtotal EUR", "Flow Total" or "Average:".</summary>
    public static bool IsLabel(Cell cell) => Label().IsMatch(cell.Text);

    /// <summary>True for a label with no other word, such as "Total" or "Average".</summary>
    public static bool IsBareLabel(Cell cell) =>
        Heading.Normalise(cell.Text) is "total" or "sum" || CannotBeCompany(cell);

    /// <summary>True for a label such as "Grand Total" or "Average", which no company is called.</summary>
    public static bool CannotBeCompany(Cell cell) => NoCompany().IsMatch(cell.Text);

    /// <summary>Leaves out the rows that lack what every real row has, and have a label or only numbers.</summary>
    /// <param name="required">The columns in which a real row has a value.</param>
    public static void Remove(Table table, params Heading[] required) => table.RemoveTotals(row =>
    {
        foreach (var column in required)
        {
            if (!row[column.Index].IsMissing && !IsLabel(row[column.Index]))
                return false;
        }

        return HasLabelOrOnlyNumbers(row);
    });

    public static bool HasLabelOrOnlyNumbers(Row row) =>
        row.Any(IsLabel) || row.All(cell => cell.IsMissing || NumberText.Parse(cell.Text).IsNumber);

    [GeneratedRegex(
        @"^(?:(?:grand|sub)[- ]?)?totals?\b|\b(?:sub-?)?totals?\W*$|^(?:sum|summe|gesamt|average|avg|mean)\W*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Label();

    [GeneratedRegex(
        @"\b(?:grand|sub)[- ]?totals?\b|^(?:totals|average|mean)\W*$|^(?:total|sum):$", RegexOptions.IgnoreCase)]
    private static partial Regex NoCompany();
}
