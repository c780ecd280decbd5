using System.Globalization;
using System.Runtime.CompilerServices;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables.Cells;
using CreditCluster.Jobs.Tables.Layout;
using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Jobs.Tables.History;

/// <summary>
/// Reads the spreads of a history in basis points, with 0 for a gap. Plain numbers are read from their bytes, in
/// parallel. Any other cell goes to a <see cref="CellReader"/>, which gives the same bits for a plain number.
/// </summary>
internal sealed class HistorySpreads
{
    private const int MaxPlainLength = 24;

    /// <summary>A number of up to this many digits is exact as a double.</summary>
    private const int MaxExactLength = 15;

    private const int CellsPerChunk = 8 << 10;

    private static readonly double[] PowersOfTen =
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

    private readonly BatchedTable table;
    private readonly Heading[] columns;
    private readonly CellReader cells;
    private readonly DecimalMark? givenMark;

    /// <summary>The columns that may hold plain numbers, each with the power of ten that gives basis points.</summary>
    private readonly (bool IsPlain, int? Exponent)[] units;

    /// <summary>The mark of a number such as 1.250, once one has been met.</summary>
    private DecimalMark? inferredMark;

    private double[] batch = [];

    public HistorySpreads(BatchedTable table, Heading[] columns)
    {
        this.table = table;
        this.columns = columns;
        var options = table.Sample.Options;
        givenMark = options.DecimalMark;
        cells = new CellReader(CellsThatImplyMarks(), _ => true, options, table.IsCommaSeparated);
        units = Array.ConvertAll(columns, column => (
            (column.Unit ?? options.Unit) == (options.Unit ?? column.Unit),
            ExponentOf(column.Unit ?? options.Unit)));
    }

    /// <summary>The spreads of some rows, row by row, with NaN for each that needs <see cref="ReadCell"/>.</summary>
    public double[] ReadPlain(Row[] rows)
    {
        if (batch.Length < rows.Length * columns.Length)
            batch = new double[rows.Length * columns.Length];

        var rowsPerChunk = 1 + CellsPerChunk / (1 + columns.Length);
        Parallel.For(0, 1 + rows.Length / rowsPerChunk, chunk =>
        {
            for (var row = chunk * rowsPerChunk; row < Math.Min(rows.Length, (chunk + 1) * rowsPerChunk); row++)
                ReadPlain(rows[row], batch.AsSpan(row * columns.Length, columns.Length));
        });
        return batch;
    }

    /// <summary>Reads a spread in any spelling; NaN, after a report, if it is invalid.</summary>
    public double ReadCell(Cell cell, Heading column)
    {
        if (cell.IsMissing)
            return 0;

        var problems = table.Sample.Options.Problems;
        var node = cells.Rate(cell, column, RateUnit.Bp);
        if (node is not NumberNode number)
        {
            if (node is UnreadableNode { Cause: { } cause })
                problems.Add(cell.Location, () => cause);
            else
                problems.CountAgain();

            return double.NaN;
        }

        if (!cell.IsStoredNumber && givenMark is null && NumberText.Parse(cell.Text).Resolve(mark: null) is null)
            inferredMark = cells.InferMark(cell);

        var spread = double.Parse(number.Text, CultureInfo.InvariantCulture);
        if (PackedSpreads.IsSpreadOrGap(spread))
            return Math.Abs(spread);

        var fault = spread < 0 ? "is a negative spread" : $"is no spread from {HistoryTable.SpreadRange}";
        table.Sample.Report(cell, $"{cell.Display} {fault}");
        return double.NaN;
    }

    private static int? ExponentOf(RateUnit? unit) => unit switch
    {
        RateUnit.Bp => 0,
        RateUnit.Percent => 2,
        RateUnit.Decimal => 4,
        _ => null,
    };

    /// <summary>Reads digits with at most one mark between them; false for any other text.</summary>
    /// <param name="digits">The digits as a whole number, if they are few enough.</param>
    /// <param name="mark">The position of the mark; −1 if there is none.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryScan(ReadOnlySpan<byte> text, out long digits, out int mark)
    {
        var number = 0L;
        digits = 0;
        mark = -1;
        for (var i = 0; i < text.Length; i++)
        {
            var digit = text[i] - '0';
            if (digit is >= 0 and <= 9)
                number = 10 * number + digit;
            else if (text[i] is (byte)'.' or (byte)',' && mark < 0 && i > 0 && i < text.Length - 1)
                mark = i;
            else
                return false;
        }

        digits = number;
        return text.Length is > 0 and <= MaxPlainLength;
    }

    /// <summary>True if the mark could separate thousands.</summary>
    private static bool IsAmbiguous(ReadOnlySpan<byte> text, int mark) =>
        mark == text.Length - 4 && mark <= 3 && text[0] != '0';

    private static DecimalMark MarkAt(ReadOnlySpan<byte> text, int mark) =>
        text[mark] == '.' ? DecimalMark.Point : DecimalMark.Comma;

    private static double ParseLong(ReadOnlySpan<byte> text, int exponent)
    {
        Span<byte> scientific = stackalloc byte[text.Length + 2];
        text.Replace(scientific, (byte)',', (byte)'.');
        scientific[^2] = (byte)'e';
        scientific[^1] = (byte)('0' + exponent);
        return double.Parse(scientific, NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    private static double ReadStored(Row row, int column, int? unitExponent)
    {
        var spread = unitExponent is { } exponent ? row.ScaledAt(column, exponent) : double.NaN;
        return PackedSpreads.IsSpreadOrGap(spread) ? Math.Abs(spread) : double.NaN;
    }

    private void ReadPlain(Row row, Span<double> spreads)
    {
        var length = row.Length;
        for (var column = 0; column < spreads.Length; column++)
        {
            var index = columns[column].Index;
            var (isPlain, exponent) = units[column];
            if (index >= length)
                spreads[column] = 0;
            else if (!isPlain)
                spreads[column] = double.NaN;
            else if (row.IsStoredNumberAt(index))
                spreads[column] = ReadStored(row, index, exponent);
            else
                spreads[column] = ReadPlain(row.Utf8At(index), exponent);
        }
    }

    private double ReadPlain(ReadOnlySpan<byte> text, int? unitExponent)
    {
        if (text is [(byte)' ', ..] or [.., (byte)' '])
            text = text.Trim((byte)' ');

        if (text.IsEmpty)
            return 0;

        if (text[^1] == '%')
        {
            text = text[..^1];
            unitExponent = ExponentOf(RateUnit.Percent);
        }

        if (unitExponent is not { } exponent || !TryScan(text, out var digits, out var mark))
            return double.NaN;

        var needsKnownMark = mark >= 0 && (givenMark is not null || IsAmbiguous(text, mark));
        if (needsKnownMark && MarkAt(text, mark) != (givenMark ?? inferredMark))
            return double.NaN;

        // One operation on exact doubles rounds as parsing the decimal does.
        var power = exponent - (mark < 0 ? 0 : text.Length - 1 - mark);
        double spread;
        if (text.Length > MaxExactLength)
            spread = ParseLong(text, exponent);
        else
            spread = power < 0 ? digits / PowersOfTen[-power] : digits * PowersOfTen[power];

        return PackedSpreads.IsSpreadOrGap(spread) ? spread : double.NaN;
    }

    /// <summary>Reads the whole file for one spread with each decimal mark that leaves no doubt.</summary>
    private IEnumerable<Row> CellsThatImplyMarks()
    {
        HashSet<DecimalMark> implied = [];
        foreach (var row in table.Batches().SelectMany(rows => rows))
        {
            foreach (var column in columns)
            {
                if (column.Index < row.Length && MarkImpliedBy(row, column.Index) is { } mark && implied.Add(mark))
                    yield return [row[column.Index]];
            }
        }
    }

    private static DecimalMark? MarkImpliedBy(Row row, int column)
    {
        var text = row.IsStoredNumberAt(column) ? [] : row.Utf8At(column).Trim(" %"u8);
        if (!text.ContainsAny((byte)'.', (byte)','))
            return null;

        if (!TryScan(text, out _, out var mark))
            return NumberText.Parse(row[column].Text).ImpliedMark;

        return IsAmbiguous(text, mark) ? null : MarkAt(text, mark);
    }
}
