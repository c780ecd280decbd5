using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Columns;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.Discount;

/// <summary>Compares the currency, date and conventions that a table of rates states with the job.</summary>
internal static class RateTableChecks
{
    /// <summary>The columns whose headers name no other currency, as "EUR OIS" does beside "USD OIS".</summary>
    public static Heading[] OfCurrency(Heading[] columns, string? currency)
    {
        bool IsOther(string word) =>
            CurrencyColumn.IsTradedCode(word) && !word.Equals(currency, StringComparison.OrdinalIgnoreCase);

        const string Cause = "is not of the \"currency\" beside \"file\"; to use it, name it in \"columns\"";
        var kept = Array.FindAll(
            columns, column => currency is null || column.IsChosen || !column.Words.Split(' ').Any(IsOther));
        return kept.Length > 0
            ? kept
            : throw new InvalidJobException(columns[0].Cell.Location, $"{columns[0].Display} {Cause}");
    }

    /// <summary>Warns of rates that are of another day, and of columns of conventions, which are not read.</summary>
    public static void Note(Table table, DateOnly? today)
    {
        const string Conventions =
            "is not read. Zero rates are compounded continuously, and par rates have their currency's conventions " +
            "unless \"depositDayCount\", \"fixedDayCount\" or \"fixedPeriod\" is beside \"file\"";
        foreach (var heading in table.Unused)
        {
            var column = new UnknownColumn(heading, table);
            if (column.Says(@"day ?count|\bdcc\b|freq|compound"))
                table.Note(heading.Cell.Location, $"{heading.Display} {Conventions}");

            if (today is not { } date || !DateColumn.Name.Names.Contains(heading.Name))
                continue;

            if (column.Dates.Distinct().ToList() is [var only] && only != date)
            {
                table.Note(
                    heading.Cell.Location,
                    $"these rates are for {DateText.Iso(only)}, and the valuation date is {DateText.Iso(date)}");
            }
        }
    }
}
