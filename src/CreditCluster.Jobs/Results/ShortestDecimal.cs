using System.Buffers.Text;

namespace CreditCluster.Jobs.Results;

/// <summary>
/// Writes a number as the shortest decimal that reads back to the same bits. The text is that of .NET's own formatter,
/// which takes longer for a swap's measures than valuing the swap does.
/// </summary>
/// <remarks>
/// The method is that of Giulietti (2020), "The Schubfach way to render doubles". For numbers that need no exponent,
/// its products fit in 128 bits, so they are exact and no table of rounded powers is needed.
/// </remarks>
internal static class ShortestDecimal
{
    /// <summary>No double needs more bytes than this.</summary>
    public const int MaxLength = 32;

    private const int FractionBits = 52;
    private const int ExponentBias = 1023;
    private const double Log10Of2 = 0.3010299956639812;

    private static readonly ulong[] PowersOfFive = [.. Enumerable.Range(0, 22).Select(PowerOfFive)];

    /// <summary>Writes a finite number, and returns its length.</summary>
    public static int Write(double number, Span<byte> text)
    {
        if (Math.Abs(number) is not (>= 1e-4 and < 1e15) || DigitsOf(number) is not var (digits, decimals))
        {
            Utf8Formatter.TryFormat(number, text, out var written);
            return written;
        }

        text[0] = (byte)'-';
        var signLength = number < 0 ? 1 : 0;
        return signLength + WriteWithPoint(digits, decimals, text[signLength..]);
    }

    private static ulong PowerOfFive(int exponent) => exponent == 0 ? 1 : 5 * PowerOfFive(exponent - 1);

    /// <summary>The number's size as digits × 10^−decimals; null in the two rare cases that need more care.</summary>
    private static (ulong Digits, int Decimals)? DigitsOf(double number)
    {
        var bits = BitConverter.DoubleToUInt64Bits(Math.Abs(number));
        var fraction = bits & ((1UL << FractionBits) - 1);

        // A power of two is nearer to the double below it than to the one above.
        if (fraction == 0)
            return null;

        // The number is significand × 2^−binaryPlaces. Times 10^decimals, neighbouring doubles are 1 to 10 apart.
        var significand = fraction | (1UL << FractionBits);
        var binaryPlaces = ExponentBias + FractionBits - (int)(bits >> FractionBits);
        var decimals = (int)(binaryPlaces * Log10Of2) + 1;
        var shift = binaryPlaces - decimals + 1;

        // In units of 2^−shift, this is the scaled number, and all within the margin of it reads back as the number.
        var margin = PowersOfFive[decimals];
        var scaled = Math.BigMul(2 * significand, margin);
        var lowest = (ulong)((scaled - margin) >> shift) + 1;
        var highest = (ulong)((scaled + margin) >> shift);

        // At most one multiple of ten is within the margin, and it has the fewest digits.
        if (highest / 10 * 10 >= lowest)
            return (highest / 10, decimals - 1);

        var halves = scaled >> (shift - 1);
        var isTie = halves << (shift - 1) == scaled && (halves & 1) == 1;
        return isTie ? null : ((ulong)((halves + 1) >> 1), decimals);
    }

    private static int WriteWithPoint(ulong digits, int decimals, Span<byte> text)
    {
        while (decimals > 0 && digits % 10 == 0)
        {
            digits /= 10;
            decimals--;
        }

        // The digits are written with at least one before the point, and those after it are then moved along.
        Span<byte> plain = stackalloc byte[MaxLength];
        Utf8Formatter.TryFormat(digits, plain, out var count);
        var zeros = Math.Max(decimals + 1 - count, 0);
        text[..zeros].Fill((byte)'0');
        plain[..count].CopyTo(text[zeros..]);
        var point = zeros + count - decimals;
        if (decimals == 0)
            return point;

        text.Slice(point, decimals).CopyTo(text[(point + 1)..]);
        text[point] = (byte)'.';
        return point + 1 + decimals;
    }
}
