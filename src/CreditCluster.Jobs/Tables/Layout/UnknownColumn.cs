using System.Text.RegularExpressions;
using CreditCluster.Jobs.Tables.Cells;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>A column under an unknown header, to be judged by the header's words and by its cells.</summary>
internal sealed class UnknownColumn(Heading heading, Table table)
{
    private const int MaxCellsJudged = 2_000;

    private readonly Cell[] cells =
        [.. table.Rows.Select(row => row[heading.Index]).Where(cell => !cell.IsMissing).Take(MaxCellsJudged)];

    public Heading Heading => heading;

    public Table Table => table;

    /// <summary>True if the cells are mostly amounts, such as 5%, 10mm or $1,000, and not dates or names.</summary>
    public bool HoldsAmounts => Mostly(IsAmount);

    /// <summary>The cells' dates. An ambiguous cell gives both of its dates.</summary>
    public IEnumerable<DateOnly> Dates => cells.SelectMany(table.Cells.PossibleDates);

    /// <summary>True if the cells are dates. Serial numbers count only under a header that speaks of a date.</summary>
    public bool HoldsDates =>
        Mostly(cell => table.Cells.PossibleDates(cell).Any())
        && (Says(@"date|\bdt\b|\bon\b|traded|effective|start") || !Mostly(IsSerialOrAmount));

    public static bool HasDigit(Cell cell) => cell.Text.AsSpan().ContainsAnyInRange('0', '9');

    /// <summary>True if the header's <see cref="Heading.Words"/> match the regular expression.</summary>
    public bool Says(string pattern) => Regex.IsMatch(heading.Words, pattern);

    /// <summary>True if at least half of the cells that have a value pass the test.</summary>
    public bool Mostly(Func<Cell, bool> test) => cells.Length > 0 && 2 * cells.Count(test) >= cells.Length;

    /// <summary>True if the header is one of the column's synonyms, and the cells fit it.</summary>
    public bool IsSynonymOf(ColumnName column) => column.IsSynonym?.Invoke(heading) == true && Mostly(column.Fits);

    public bool Any(Func<Cell, bool> test) => cells.Any(test);

    /// <summary>True if every cell that has a value is a number that passes the test.</summary>
    public bool AllNumbers(Func<decimal, RateUnit?, bool> test) => cells.Length > 0 && cells.All(cell =>
    {
        var text = NumberText.Parse(cell.Text);
        var unit = text.Unit ?? heading.Unit;
        return new[] { text.WithPoint, text.WithComma }.Any(number => number is { } value && test(value, unit));
    });

    private static bool IsSerialOrAmount(Cell cell) => cell.Text.Length != 8 && NumberText.Parse(cell.Text).IsNumber;

    private static bool IsAmount(Cell cell) =>
        NumberText.Parse(cell.Text).IsNumber
        || Regex.IsMatch(cell.Text, @"^[-+(]?(\p{Sc}|[A-Z]{3})?\s?-?[0-9][0-9.,'\s]*(\p{Sc}|\p{L}{1,8})?\)?$");
}
