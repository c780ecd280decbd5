using System.Globalization;
using System.Text.RegularExpressions;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Columns;
using CreditCluster.Jobs.Tables.Layout;

namespace CreditCluster.Jobs.Tables.NettingSets;

/// <summary>Reads the terms of collateral in a row of a table of netting sets.</summary>
internal sealed partial class CollateralCells
{
    private const string InCalendarDays = "give the margin period in calendar days, as 14 for ten business days";

    private readonly Table table;
    private readonly Heading? flag;
    private readonly List<(string Key, Heading Column, Func<Cell, Node> Read)> terms = [];

    /// <summary>Takes the table's columns about collateral.</summary>
    /// <param name="currencies">The currencies of the job's discount curves.</param>
    public CollateralCells(Table table, string[] currencies)
    {
        this.table = table;
        flag = table.Take(NettingSetColumns.Collateral);
        TakeAmount(NettingSetColumns.Threshold, currencies);
        TakeAmount(NettingSetColumns.OwnThreshold, currencies);
        TakeAmount(NettingSetColumns.MinimumTransfer, currencies);
        TakeMarginPeriod();
    }

    /// <summary>The keys of the columns that the table has.</summary>
    public IEnumerable<string> Keys => terms.Select(term => term.Key);

    /// <summary>The row's <c>collateral</c>; null if it has none.</summary>
    public Node? Read(Row row)
    {
        var given = terms.FindAll(term => !row[term.Column.Index].IsBlank);
        if (flag is null || (row[flag.Index].IsBlank && !IsNone(row[flag.Index])))
            return given.Count == 0 ? null : TermsIn(row, row[given[0].Column.Index]);

        var answer = row[flag.Index];
        switch (IsNone(answer) ? "false" : (CellReader.Flag(answer) as LiteralNode)?.Text)
        {
            case "true":
                return TermsIn(row, answer);
            case "false":
                if (given.Exists(term => row[term.Column.Index].Text != "0"))
                    table.Note(answer.Location, $"{flag.Display} is {answer.Display}, so the row's terms are unused");

                return null;
            default:
                return new UnreadableNode(answer.Location, $"{answer.Display} under {flag.Display} must be yes or no");
        }
    }

    private static bool IsNone(Cell cell) => Heading.Normalise(cell.Text) == "none";

    private static NumberNode NumberAt(Cell cell, double number) =>
        new(cell.Location, number.ToString(CultureInfo.InvariantCulture));

    [GeneratedRegex(@"bus|work|trading|\b(bd|bds|wd|bdays?|[wmy]|wks?|mos?|yrs?)\b|week|month|year|hour")]
    private static partial Regex OtherThanCalendarDays();

    private ObjectNode TermsIn(Row row, Cell place)
    {
        List<Member> members = [];
        foreach (var (key, column, read) in terms)
        {
            // A threshold of "none" or "n/a" may be 0 or unlimited, so a word is read, and refused as no number.
            var cell = row[column.Index];
            var mayBeUnlimited = key.EndsWith("threshold", StringComparison.OrdinalIgnoreCase);
            if (!cell.IsBlank || (mayBeUnlimited && cell.Text.Any(char.IsLetter)))
                members.Add(Nodes.MemberOf(key, read(cell)));
            else if (mayBeUnlimited || !cell.IsEmpty)
                table.Note(cell.Location, $"this row has collateral and no \"{key}\", which takes its default");
        }

        return new ObjectNode(place.Location, [.. members]);
    }

    private void TakeAmount(ColumnName name, string[] currencies)
    {
        if (table.Take(name) is not { } column)
            return;

        var (scale, currency) = AmountHeader.Of(column);
        if (column.Unit is not null)
            table.Report(column.Cell, $"{column.Display} must be an amount of money, and not a rate");
        else if (scale is null)
            table.Report(column.Cell, $"{column.Display} may be in thousands or millions: write \"k\" or \"mm\"");

        const string InTradesCurrency = "amounts are in the currency of each set's trades, and are not converted";
        if (currency is not null && currencies.Length > 0 && !currencies.Contains(currency))
            table.Report(column.Cell, $"{column.Display} is in a currency that the job lacks: {InTradesCurrency}");
        else if (currency is not null && currencies.Length != 1)
            table.Note(column.Cell.Location, $"{column.Display} names a currency, but {InTradesCurrency}");

        terms.Add((name.Key, column, cell => Amount(cell, scale ?? 1)));
    }

    /// <summary>A party that never posts collateral has an unlimited threshold.</summary>
    private Node Amount(Cell cell, decimal scale) =>
        cell.Text.ToUpperInvariant() is "∞" or "INF" or "INFINITE" or "INFINITY" or "UNLIMITED"
            ? NumberAt(cell, Bounds.Amount.Max)
            : table.Cells.PlainNumber(cell, scale);

    private void TakeMarginPeriod()
    {
        if (table.Take(NettingSetColumns.MarginPeriod) is not { } column)
            return;

        if (column.Unit is not null || OtherThanCalendarDays().IsMatch(column.Words))
            table.Report(column.Cell, $"{column.Display} is in another unit: {InCalendarDays}");

        foreach (var other in table.Unused.Select(heading => new UnknownColumn(heading, table)))
        {
            var mayBeUnit = NettingSetColumns.SpeaksOfMarginPeriod(other) || other.Says(@"unit|basis|\bdays?\b");
            if (mayBeUnit && other.Any(cell => OtherThanCalendarDays().IsMatch(cell.Text.ToLowerInvariant())))
                table.Report(other.Heading.Cell, $"{other.Heading.Display} may be another unit: {InCalendarDays}");
        }

        var saysDays = column.Name.Contains("day", StringComparison.Ordinal);
        if (!saysDays)
            table.Note(column.Cell.Location, $"{column.Display} is read in calendar days, and not in business days");

        terms.Add((NettingSetColumns.MarginPeriod.Key, column, cell => Days(cell, saysDays)));
    }

    /// <summary>Reads a number of days, or a tenor in days or weeks. A bare fraction may be in years.</summary>
    private Node Days(Cell cell, bool headerSaysDays)
    {
        if (Tenor.Parse(cell.Text) is { Unit: 'D' or 'W' } tenor)
            return NumberAt(cell, (double)(tenor.Unit == 'W' ? 7 * tenor.Count : tenor.Count));

        var days = table.Cells.PlainNumber(cell);
        var isInDoubt = !headerSaysDays && days.AsNumber() is { } number && !decimal.IsInteger(number);
        return isInDoubt || (days is UnreadableNode && cell.Text.Any(char.IsLetter))
            ? new UnreadableNode(cell.Location, $"{cell.Display} is no whole number of days: {InCalendarDays}")
            : days;
    }
}
