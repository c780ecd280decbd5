using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Issuers;

/// <summary>Tells rows of totals from issuers, in a table where both have a name and figures.</summary>
/// <remarks>
/// Companies are called Total too. Such a row is a total only if it has no quote, if it adds up the rows above it, or
/// if it ends the table with no recovery and no quote below any of theirs.
/// </remarks>
internal sealed class IssuerTotals
{
    private readonly Table table;
    private readonly Heading ids;
    private readonly Heading[] prices;
    private readonly Row? lastRow;

    /// <summary>For each column of prices, the sum over the issuers so far.</summary>
    private readonly decimal[] sums;

    /// <summary>The same since the last total.</summary>
    private readonly decimal[] sectionSums;

    private readonly decimal[] highest;

    private IssuerTotals(Table table, Heading ids, Heading[] prices)
    {
        this.table = table;
        this.ids = ids;
        this.prices = prices;
        lastRow = table.Rows.Count > 2 ? table.Rows[^1] : null;
        sums = new decimal[prices.Length];
        sectionSums = new decimal[prices.Length];
        highest = new decimal[prices.Length];
    }

    /// <summary>Leaves out the rows of totals, each with a warning.</summary>
    public static void Remove(Table table, Heading ids, Heading[] prices)
    {
        if (!table.IsVerbatim && table.Rows.Exists(row => TotalRows.IsLabel(row[ids.Index])))
            table.RemoveTotals(new IssuerTotals(table, ids, prices).IsNextRowTotal);
    }

    private static bool AreClose(decimal[] numbers, decimal[] sums) =>
        numbers.Zip(sums).All(pair => pair.First == 0 || Math.Abs(pair.First - pair.Second) <= pair.First / 1000);

    private static decimal NumberOf(Cell cell)
    {
        var text = NumberText.Parse(cell.Text);
        return text.WithPoint ?? text.WithComma ?? 0;
    }

    /// <summary>Judges the table's rows, which must come in order.</summary>
    private bool IsNextRowTotal(Row row)
    {
        var numbers = Array.ConvertAll(prices, column => NumberOf(row[column.Index]));
        if (TotalRows.IsLabel(row[ids.Index]) && IsTotal(row, numbers))
        {
            Array.Clear(sectionSums);
            return true;
        }

        foreach (var (column, number) in numbers.Index())
        {
            sums[column] += number;
            sectionSums[column] += number;
            highest[column] = Math.Max(highest[column], number);
        }

        return false;
    }

    private bool IsTotal(Row row, decimal[] numbers)
    {
        var id = row[ids.Index];
        if (TotalRows.CannotBeCompany(id) || AreClose(numbers, sums) || AreClose(numbers, sectionSums))
            return true;

        var recoveries = table.Header.Find(QuoteColumns.Recovery);
        var hasRecovery = recoveries is not null && !row[recoveries.Index].IsMissing;
        if (row != lastRow || !TotalRows.IsBareLabel(id) || hasRecovery)
            return false;

        var mayBeSum = numbers.Zip(highest).All(pair => pair.First == 0 || pair.First >= pair.Second);
        if (!mayBeSum)
            table.Note(id.Location, $"the row {id.Display} is no sum of those above it, and is taken for an issuer");

        return mayBeSum;
    }
}
