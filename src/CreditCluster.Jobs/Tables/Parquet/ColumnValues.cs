using System.Globalization;
using System.Text;
using CreditCluster.Jobs.Tables.Cells;

namespace CreditCluster.Jobs.Tables.Parquet;

/// <summary>The values of one typed column in some rows, each of which can be written as the text of a cell.</summary>
internal abstract class ColumnValues
{
    /// <summary>The length of all the texts, however few different ones there are.</summary>
    public virtual long TextBytes => 0;

    public abstract bool IsEmptyAt(int row);

    /// <summary>True for a stored number, whose text has a decimal point and no unit.</summary>
    public virtual bool IsNumberAt(int row) => false;

    public abstract string TextAt(int row);

    public virtual ReadOnlySpan<byte> Utf8At(int row) => Encoding.UTF8.GetBytes(TextAt(row));

    /// <summary>As <see cref="Row.ScaledAt"/>.</summary>
    public virtual double ScaledAt(int row, int exponent) => double.NaN;

    /// <summary>Moves the decimal point in a number's text, so that the product is rounded only once.</summary>
    protected static double Scale<T>(T number, int exponent)
        where T : IFormattable
    {
        var invariant = CultureInfo.InvariantCulture;
        Span<char> text = stackalloc char[64];
        text.TryWrite(invariant, $"{number}e{exponent}", out var length);
        return double.TryParse(text[..length], NumberStyles.Float, invariant, out var scaled) ? scaled : double.NaN;
    }
}

/// <summary>Texts in UTF-8. Rows with the same text may share its bytes.</summary>
internal sealed class TextValues(ReadOnlyMemory<byte>[] texts) : ColumnValues
{
    public override long TextBytes { get; } = texts.Sum(text => (long)text.Length);

    public override bool IsEmptyAt(int row) =>
        texts[row].Span is [] or [(byte)' ', ..] && !texts[row].Span.ContainsAnyExcept((byte)' ');

    public override string TextAt(int row) => Encoding.UTF8.GetString(Utf8At(row));

    public override ReadOnlySpan<byte> Utf8At(int row) => texts[row].Span;
}

/// <summary>Stands for values that no cell can hold. They are not empty, so their column counts as unused.</summary>
internal sealed class UnreadableValues : ColumnValues
{
    public override bool IsEmptyAt(int row) => false;

    public override string TextAt(int row) => "…";
}

/// <summary>Whole numbers or decimals, which keep all their digits.</summary>
/// <param name="digits">Each number without its decimal point.</param>
/// <param name="scale">The number of digits after that point.</param>
internal sealed class ExactValues<T>(T?[] digits, int scale) : ColumnValues
    where T : struct, IFormattable
{
    public override bool IsEmptyAt(int row) => digits[row] is null;

    public override bool IsNumberAt(int row) => !IsEmptyAt(row);

    public override string TextAt(int row)
    {
        var text = digits[row]?.ToString(format: null, CultureInfo.InvariantCulture) ?? "";
        if (scale == 0 || text.Length == 0)
            return text;

        var sign = text.StartsWith('-') ? "-" : "";
        var padded = text[sign.Length..].PadLeft(scale + 1, '0');
        return $"{sign}{padded[..^scale]}.{padded[^scale..].TrimEnd('0')}".TrimEnd('.');
    }

    public override double ScaledAt(int row, int exponent) => Scale(digits[row].GetValueOrDefault(), exponent - scale);
}

/// <summary>Floating-point numbers, with NaN for an empty cell. Each stands for its shortest decimal.</summary>
internal sealed class DoubleValues(double[] numbers) : ColumnValues
{
    /// <summary>No two decimals of up to 15 digits are the same double.</summary>
    private const double LeastOf16Digits = 1e15;

    /// <summary>Below this, floats are less than 1 apart.</summary>
    private const float MaxFractionalFloat = 1 << 23;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10];

    /// <summary>The double of a float's shortest decimal: 0.4 for the float 0.4, and not 0.4000000059604645.</summary>
    public static double Widen(float number)
    {
        // Most quotes have few decimals, and trying each count is much faster than writing the number.
        foreach (var power in Math.Abs(number) < MaxFractionalFloat ? PowersOfTen : [])
        {
            var rounded = Math.Round(number * power) / power;
            if ((float)rounded == number)
                return rounded;
        }

        var invariant = CultureInfo.InvariantCulture;
        return float.IsFinite(number) ? double.Parse(number.ToString(invariant), invariant) : number;
    }

    public override bool IsEmptyAt(int row) => double.IsNaN(numbers[row]);

    public override bool IsNumberAt(int row) => !IsEmptyAt(row);

    public override string TextAt(int row) => IsEmptyAt(row) ? "" : numbers[row].ToString(CultureInfo.InvariantCulture);

    public override double ScaledAt(int row, int exponent)
    {
        var number = numbers[row];
        if (exponent == 0)
            return number;

        var digits = Math.Round(number * PowersOfTen[^1]);
        var isShort = Math.Abs(digits) < LeastOf16Digits && digits / PowersOfTen[^1] == number;
        return isShort ? digits / PowersOfTen[^(1 + exponent)] : Scale(number, exponent);
    }
}
