using System.Globalization;
using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Tables.Layout;

/// <summary>
/// Turns a table's cells into the JSON nodes of a job file. An invalid cell becomes an <see cref="UnreadableNode"/>
/// with its cause. A fault that one key mends in the whole table is reported at once.
/// </summary>
/// <remarks>
/// An ambiguous cell, such as 1,250 or 03/04/2024, is read with the decimal mark or date order that the table's other
/// cells imply. If they imply none, or both, the cell is refused.
/// </remarks>
internal sealed class CellReader(
    IEnumerable<Row> rows, Func<int, bool> isNumericColumn, TableOptions options, bool isCommaSeparated)
{
    /// <summary>A spreadsheet's serial number for a day in 1927. No time in years comes near it.</summary>
    private const int FirstSerialDate = 10_000;

    /// <summary>A spreadsheet's serial number for a day in 2173.</summary>
    private const int LastSerialDate = 100_000;

    /// <summary>The days from the start of a spreadsheet's 1900 date system to that of its 1904 system.</summary>
    private const int DaysFrom1900To1904 = 1_462;

    private readonly Problems problems = options.Problems;

    private readonly Lazy<DecimalMark[]> impliedMarks = new(() => Implied(
        rows.SelectMany(row => row.Where((_, column) => isNumericColumn(column))),
        text => NumberText.Parse(text).ImpliedMark));

    private readonly Lazy<DateOrder[]> impliedOrders = new(() => Implied(
        rows.SelectMany(row => row),
        text => DateText.Parse(text).ImpliedOrder));

    /// <summary>The job file's spelling of each tenor and date read so far, by the cell's text.</summary>
    private Dictionary<string, string> timeCache = [];

    /// <summary>Where problems wait, in a reader for one chunk of the rows; otherwise null.</summary>
    private ChunkMessages? chunkMessages;

    private readonly HashSet<string> reportedCauses = [];

    /// <summary>True if the cell is a tenor, a date, or a number without a unit.</summary>
    public static bool IsTime(Cell cell) =>
        Tenor.Parse(cell.Text) is not null
        || DateText.Parse(cell.Text).IsDate
        || NumberText.Parse(cell.Text) is { IsNumber: true, Unit: null };

    /// <summary>The cell's number, if it can be a spreadsheet's serial number for a date.</summary>
    public static decimal? SerialDateIn(Cell cell) =>
        NumberText.Parse(cell.Text) is { Unit: null } number
        && number.Resolve(mark: null) is >= FirstSerialDate and <= LastSerialDate and var serial ? serial : null;

    public static TextNode Text(Cell cell) => new(cell.Location, cell.Text);

    /// <summary>The items of a cell's list, as texts.</summary>
    public static ListNode Texts(Cell cell, string[] items) =>
        new(cell.Location, [.. items.Select(item => new TextNode(cell.Location, item))]);

    /// <summary>Reads "CDS Option" or "semi-annual" as a job spells it.</summary>
    public static TextNode Word(Cell cell) => new(cell.Location, Heading.Normalise(cell.Text));

    public static Node Flag(Cell cell) => Heading.Normalise(cell.Text) switch
    {
        "true" or "yes" or "y" or "1" => new LiteralNode(cell.Location, "true"),
        "false" or "no" or "n" or "0" => new LiteralNode(cell.Location, "false"),
        _ => Text(cell),
    };

    /// <summary>A reader for one chunk of the rows, which any thread may use.</summary>
    public CellReader ForChunk(ChunkMessages messages)
    {
        var copy = (CellReader)MemberwiseClone();
        copy.timeCache = [];
        copy.chunkMessages = messages;
        return copy;
    }

    /// <summary>Reads a number that must have no unit.</summary>
    /// <param name="scale">The amount that 1 stands for, as in a column of millions.</param>
    public Node PlainNumber(Cell cell, decimal scale = 1) => ReadNumber(cell, out var fault) switch
    {
        null => fault!,
        (_, not null) => Refuse(cell, "must be a plain number, with no unit"),
        (var number, _) when scale == 1 => NodeOf(cell, number),
        (var number, _) => Math.Abs(number) < 1e18m ? NodeOf(cell, number * scale) : Refuse(cell, "is too large"),
    };

    /// <summary>Reads a decimal, unless the cell or its header shows another unit.</summary>
    public Node Decimal(Cell cell, Heading column) =>
        Rate(cell, column.Unit ?? RateUnit.Decimal, RateUnit.Decimal, remedy: "");

    /// <summary>Reads a rate, and converts it to the unit <paramref name="wanted"/>.</summary>
    /// <param name="defaultUnit">The unit if the cell shows none of its own; null if the cell must show one.</param>
    /// <param name="remedy">How to give the unit, for the message when the unit is unknown.</param>
    public Node Rate(Cell cell, RateUnit? defaultUnit, RateUnit wanted, string remedy)
    {
        if (ReadNumber(cell, out var fault) is not var (number, cellUnit))
            return fault!;

        if ((cellUnit ?? defaultUnit) is not { } unit)
            return RefuseOnce(cell, $"has no unit: {remedy}");

        return NodeOf(cell, unit == wanted ? number : number * BasisPointsIn(unit) / BasisPointsIn(wanted));
    }

    /// <summary>Reads a spread or a coupon, whose unit is the cell's, the header's, or the job's <c>unit</c>.</summary>
    public Node Rate(Cell cell, Heading column, RateUnit wanted, RateUnit? otherwise = null)
    {
        if (column.Unit is { } headerUnit && options.Unit is { } jobUnit && headerUnit != jobUnit)
            return RefuseOnce(column.Cell, $"is not in the job's \"unit\", \"{Names.Of(jobUnit)}\"");

        const string Remedy = "give \"unit\" beside \"file\", as \"bp\", \"percent\" or \"decimal\"";
        return Rate(cell, column.Unit ?? options.Unit ?? otherwise, wanted, Remedy);
    }

    /// <summary>
    /// Reads a fraction, such as a bond's coupon or a recovery lock's strike, as a decimal. A job's <c>unit</c> of
    /// basis points is meant for swaps only, and does not apply here.
    /// </summary>
    public Node Fraction(Cell cell, Heading column)
    {
        var jobUnit = options.Unit == RateUnit.Percent ? RateUnit.Percent : RateUnit.Decimal;
        return Rate(cell, column.Unit ?? jobUnit, RateUnit.Decimal, remedy: "");
    }

    /// <summary>Reads a time, and spells it as a tenor, an ISO date, or a number of years.</summary>
    public Node Time(Cell cell)
    {
        if (timeCache.TryGetValue(cell.Text, out var cached))
            return new TextNode(cell.Location, cached);

        if (Tenor.Parse(cell.Text) is { } tenor)
            return CacheTime(cell, tenor.ToString());

        if (DateOf(cell) is { } date)
            return CacheTime(cell, DateText.Iso(date));

        if (DateText.IsInstant(cell.Text))
            return RefuseOnce(cell, "is an instant, whose date depends on the time zone: write the dates themselves");

        if (!DateText.Parse(cell.Text).IsDate)
            return IsTime(cell) ? PlainNumber(cell) : Refuse(cell, "is no date, tenor or number of years");

        const string Ambiguous =
            "can be two dates: give \"dateOrder\" beside \"file\", as \"dayFirst\" or \"monthFirst\"";
        return options.DateOrder is null
            ? RefuseOnce(cell, Ambiguous)
            : Refuse(cell, "is no date in the job's \"dateOrder\"");
    }

    /// <summary>Reads a cell that holds one time or a list of times.</summary>
    public ListNode Times(Cell cell)
    {
        var items = IsTime(cell) ? [cell] : CellLists.Times(cell).Select(item => cell with { Text = item });
        return new ListNode(cell.Location, [.. items.Select(Time)]);
    }

    /// <summary>A text that is equal for cells that differ only in letter case, or in how a date is spelt.</summary>
    public string ComparisonKey(Cell cell) =>
        DateOf(cell) is { } date ? DateText.Iso(date) : cell.Text.ToUpperInvariant();

    /// <summary>The cell's date, as text or as a serial number; null if it is no date, or stays ambiguous.</summary>
    public DateOnly? DateOf(Cell cell)
    {
        if (SerialDateIn(cell) is { } serial)
        {
            var days = (double)serial + (cell.CountsFrom1904 ? DaysFrom1900To1904 : 0);
            return DateOnly.FromDateTime(DateTime.FromOADate(days));
        }

        var text = DateText.Parse(cell.Text);
        if (text.Resolve(options.DateOrder) is { } date)
            return date;

        var isAmbiguous = text.IsDate && options.DateOrder is null;
        return isAmbiguous && impliedOrders.Value is [var order] ? text.Resolve(order) : null;
    }

    /// <summary>The cell's date, or both dates of an ambiguous cell; none for a cell that is no date.</summary>
    public IEnumerable<DateOnly> PossibleDates(Cell cell)
    {
        if (DateOf(cell) is { } date)
            return [date];

        var text = DateText.Parse(cell.Text);
        return new[] { text.DayFirst, text.MonthFirst }.OfType<DateOnly>();
    }

    /// <summary>Reports a cause at its first cell only, for a problem that one key mends in the whole table.</summary>
    public UnreadableNode RefuseOnce(Cell cell, string cause)
    {
        if (chunkMessages is not null)
            chunkMessages.RefuseOnce(cell, cause);
        else if (reportedCauses.Add(cause))
            problems.Add(cell.Location, () => $"{cell.Display} {cause}");

        return new UnreadableNode(cell.Location);
    }

    private static UnreadableNode Refuse(Cell cell, string cause) => new(cell.Location, $"{cell.Display} {cause}");

    private static decimal BasisPointsIn(RateUnit unit) => unit switch
    {
        RateUnit.Bp => 1,
        RateUnit.Percent => 100,
        _ => 10_000,
    };

    /// <summary>The different conventions, such as decimal marks, that cells of text imply.</summary>
    private static T[] Implied<T>(IEnumerable<Cell> cells, Func<string, T?> conventionOf)
        where T : struct
    {
        var texts = cells.Where(cell => !cell.IsStoredNumber).Select(cell => cell.Text);
        return [.. texts.Select(conventionOf).OfType<T>().Distinct()];
    }

    private static NumberNode NodeOf(Cell cell, decimal number)
    {
        var text = number.ToString(CultureInfo.InvariantCulture);
        return new NumberNode(cell.Location, number.Scale == 0 ? text : text.TrimEnd('0').TrimEnd('.'));
    }

    private TextNode CacheTime(Cell cell, string spelling)
    {
        timeCache[cell.Text] = spelling;
        return new TextNode(cell.Location, spelling);
    }

    /// <summary>The cell's number, and the unit that the cell shows; null, with a fault, if there is none.</summary>
    private (decimal Number, RateUnit? Unit)? ReadNumber(Cell cell, out UnreadableNode? fault)
    {
        const string Ambiguous = "can be two numbers: give \"decimalMark\" beside \"file\", as \"point\" or \"comma\"";
        fault = null;
        var text = NumberText.Parse(cell.Text);
        var mark = cell.IsStoredNumber ? DecimalMark.Point : options.DecimalMark;
        var number = text.Resolve(mark);
        if (number is null && mark is null && text.IsNumber && InferMark(cell) is { } inferred)
            number = text.Resolve(inferred);

        if (number is not null)
            return (number.Value, text.Unit);

        if (!text.IsNumber)
            fault = Refuse(cell, "is not a number");
        else if (mark is null)
            fault = RefuseOnce(cell, Ambiguous);
        else
            fault = Refuse(cell, "is not a number with the job's \"decimalMark\"");

        return null;
    }

    /// <summary>
    /// The decimal mark for an ambiguous cell: the one that the other cells imply. If they imply none, a full stop in a
    /// comma-separated file is a decimal point.
    /// </summary>
    public DecimalMark? InferMark(Cell cell) => impliedMarks.Value switch
    {
        [var only] => only,
        [] when isCommaSeparated && cell.Text.Contains('.', StringComparison.Ordinal) => DecimalMark.Point,
        _ => null,
    };
}
