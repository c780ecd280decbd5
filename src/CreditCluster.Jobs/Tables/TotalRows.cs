using System.Text.RegularExpressions;

namespace CreditCluster.Jobs.Tables;

/// <summary>Recognises the rows of totals, subtotals and averages that spreadsheets put among a table's rows.</summary>
internal static partial class TotalRows
{
    /// <summary>True for a text such as "Total", "Subtotal EUR", "Flow Total" or "Average:".</summary>
    public static bool IsLabel(Cell cell) => Label().IsMatch(cell.Text);

    /// <summary>True for a label with no other word, such as "Total" or "Average".</summary>
    public static bool IsBareLabel(Cell cell) =>
        Heading.Normalise(cell.Text) is "total" or "sum" || CannotBeCompany().IsMatch(cell.Text);

    /// <summary>Leaves out the rows that lack what every real row has, and have a label or only numbers.</summary>
    /// <param name="required">The columns in which a real row has a value.</param>
    public static void Remove(Table table, params Heading[] required) => table.RemoveTotals(row =>
    {
        foreach (var column in required)
        {
            if (!row[column.Index].IsMissing && !IsLabel(row[column.Index]))
                return false;
        }

        return row.Any(IsLabel) || row.All(cell => cell.IsMissing || NumberText.Parse(cell.Text).IsNumber);
    });

    /// <summary>Leaves out the totals of a table with a row for each issuer, where they look like any row.</summary>
    /// <remarks>
    /// Companies are called Total too. Such a row is a total only if it has no quote, if it adds up the rows above it,
    /// or if it ends the table and has no recovery of its own.
    /// </remarks>
    public static void RemoveAmongIssuers(Table table, Heading ids, Heading[] prices)
    {
        if (!table.Rows.Exists(row => IsLabel(row[ids.Index])))
            return;

        var recoveries = table.Header.Find(QuoteColumns.Recovery);
        var last = table.Rows.Count > 2 ? table.Rows[^1] : null;
        var sums = new decimal[prices.Length];
        var sectionSums = new decimal[prices.Length];
        table.RemoveTotals(row =>
        {
            var numbers = Array.ConvertAll(prices, column => NumberOf(row[column.Index]));
            var id = row[ids.Index];
            if (IsLabel(id) && (CannotBeCompany().IsMatch(id.Text) || IsTotal(row, numbers)))
            {
                Array.Clear(sectionSums);
                return true;
            }

            for (var column = 0; column < prices.Length; column++)
            {
                sums[column] += numbers[column];
                sectionSums[column] += numbers[column];
            }

            return false;
        });

        bool IsTotal(Row row, decimal[] numbers)
        {
            var hasRecovery = recoveries is not null && !row[recoveries.Index].IsMissing;
            return numbers.All(number => number == 0)
                || AreClose(numbers, sums)
                || AreClose(numbers, sectionSums)
                || (row == last && IsBareLabel(row[ids.Index]) && !hasRecovery);
        }
    }

    private static bool AreClose(decimal[] numbers, decimal[] sums) =>
        numbers.Zip(sums).All(pair => pair.First == 0 || Math.Abs(pair.First - pair.Second) <= pair.First / 1000);

    private static decimal NumberOf(Cell cell)
    {
        var text = NumberText.Parse(cell.Text);
        return text.WithPoint ?? text.WithComma ?? 0;
    }

    [GeneratedRegex(
        @"^(?:(?:grand|sub)[- ]?)?totals?\b|\b(?:sub-?)?totals?\W*$|^(?:sum|summe|gesamt|average|avg|mean)\W*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Label();

    [GeneratedRegex(
        @"\b(?:grand|sub)[- ]?totals?\b|^(?:totals|average|mean)\W*$|^(?:total|sum):$", RegexOptions.IgnoreCase)]
    private static partial Regex CannotBeCompany();
}
