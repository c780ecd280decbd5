using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>Packs spreads in basis points, with 0 for a gap, into bytes from which the same bits come back.</summary>
/// <remarks>
/// Stored jobs hold these bytes, so the format of a version never changes. The first byte is the version, 1. The
/// second is a number of decimals, up to 9: each spread, times 10 to that power, is a whole number. A LEB128 number
/// follows for each spread: 0 for a gap, and otherwise 1 more than the zigzag code of the whole number's change from
/// the last spread, or from 0. If the second byte is 255, little-endian doubles follow instead.
/// </remarks>
public static class PackedSpreads
{
    /// <summary>The least spread. With <see cref="MaxBp"/>, it keeps the ratio of any two finite.</summary>
    public const double MinBp = 1e-6;

    public const double MaxBp = 1e6;

    private const byte Version = 1;
    private const byte Doubles = 255;
    private const int HeadBytes = 2;

    /// <summary>The bytes of the longest code, that of a change by <see cref="MaxBp"/> with 9 decimals.</summary>
    private const int MaxCodeBytes = 8;

    private const int BitsPerByte = 7;
    private const byte MoreFollows = 0x80;

    private static ReadOnlySpan<double> Scales => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSpreadOrGap(double spreadBp) => spreadBp is 0 or (>= MinBp and <= MaxBp);

    /// <param name="spreadsBp">Values that pass <see cref="IsSpreadOrGap"/>.</param>
    public static byte[] Pack(ReadOnlySpan<double> spreadsBp)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(HeadBytes + MaxCodeBytes * spreadsBp.Length);
        var decimals = DecimalsOf(spreadsBp);
        buffer[0] = Version;
        buffer[1] = decimals;
        var body = buffer.AsSpan(HeadBytes);
        var length = decimals == Doubles
            ? WriteDoubles(spreadsBp, body)
            : WriteCodes(spreadsBp, Scales[decimals], body);
        var packed = buffer[..(HeadBytes + length)];
        ArrayPool<byte>.Shared.Return(buffer);
        return packed;
    }

    /// <summary>Fills in the spreads; false unless the bytes hold exactly that many valid ones.</summary>
    public static bool TryUnpack(ReadOnlySpan<byte> packed, Span<double> spreadsBp) => packed switch
    {
        [Version, Doubles, .. var body] => TryReadDoubles(body, spreadsBp),
        [Version, var decimals, .. var body] => decimals < Scales.Length
            && TryReadCodes(body, Scales[decimals], spreadsBp),
        _ => false,
    };

    /// <summary>False only if there is no gap. In both forms, a gap has a zero byte.</summary>
    internal static bool MayHaveGaps(ReadOnlySpan<byte> packed) => packed[HeadBytes..].Contains((byte)0);

    /// <summary>The fewest decimals that give every spread exactly; <see cref="Doubles"/> if none do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte DecimalsOf(ReadOnlySpan<double> spreadsBp)
    {
        // The whole numbers stay below 2^50, so a spread that is exact with some decimals is exact with more.
        byte decimals = 0;
        var scales = Scales;
        foreach (var spread in spreadsBp)
        {
            while (Math.Round(spread * scales[decimals]) / scales[decimals] != spread)
            {
                decimals++;
                if (decimals == scales.Length)
                    return Doubles;
            }
        }

        return decimals;
    }

    private static int WriteDoubles(ReadOnlySpan<double> spreadsBp, Span<byte> body)
    {
        for (var i = 0; i < spreadsBp.Length; i++)
            BinaryPrimitives.WriteDoubleLittleEndian(body[(sizeof(double) * i)..], spreadsBp[i]);

        return sizeof(double) * spreadsBp.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int WriteCodes(ReadOnlySpan<double> spreadsBp, double scale, Span<byte> body)
    {
        var length = 0;
        var last = 0L;
        foreach (var spread in spreadsBp)
        {
            var code = 0L;
            if (spread != 0)
            {
                var change = (long)Math.Round(spread * scale) - last;
                last += change;
                code = 1 + ((change << 1) ^ (change >> 63));
            }

            for (; code >= MoreFollows; code >>= BitsPerByte)
                body[length++] = (byte)(code | MoreFollows);

            body[length++] = (byte)code;
        }

        return length;
    }

    private static bool TryReadDoubles(ReadOnlySpan<byte> body, Span<double> spreadsBp)
    {
        if (body.Length != (long)sizeof(double) * spreadsBp.Length)
            return false;

        for (var i = 0; i < spreadsBp.Length; i++)
        {
            spreadsBp[i] = BinaryPrimitives.ReadDoubleLittleEndian(body[(sizeof(double) * i)..]);
            if (!IsSpreadOrGap(spreadsBp[i]))
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryReadCodes(ReadOnlySpan<byte> body, double scale, Span<double> spreadsBp)
    {
        var position = 0;
        var last = 0L;
        foreach (ref var spread in spreadsBp)
        {
            var code = 0L;
            for (var shift = 0; ; shift += BitsPerByte)
            {
                if (position == body.Length || shift == BitsPerByte * MaxCodeBytes)
                    return false;

                var part = body[position++];
                code |= (long)(part & ~MoreFollows) << shift;
                if (part < MoreFollows)
                    break;
            }

            if (code == 0)
            {
                spread = 0;
                continue;
            }

            var zigzag = code - 1;
            last += (zigzag >> 1) ^ -(zigzag & 1);
            spread = last / scale;
            if (spread is < MinBp or > MaxBp)
                return false;
        }

        return position == body.Length;
    }
}
