using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CreditCluster.Numerics.Lanes;

/// <summary>Lists the indices of the set bits of masks, without a branch that depends on the bits.</summary>
public static class IndexList
{
    /// <summary>The number of bits in a mask.</summary>
    public const int MaskLength = 8;

    /// <summary>For each mask, the positions of its set bits in increasing order.</summary>
    private static readonly Vector256<int>[] PositionsByMask = TabulatePositions();

    /// <summary>Lists the set bits in increasing order, numbered from the lowest bit of the first mask.</summary>
    /// <param name="buffer">Room for an index for each bit, whether it is set or not.</param>
    /// <returns>The part of the buffer that holds the list.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Span<int> Of(scoped ReadOnlySpan<byte> masks, Span<int> buffer)
    {
        // Each mask adds at most as many indices as are stored for it, so no store goes beyond this slice.
        ref var start = ref MemoryMarshal.GetReference(buffer[..checked(masks.Length * MaskLength)]);
        var positions = PositionsByMask.AsSpan(0, 1 << MaskLength);
        var first = Vector256<int>.Zero;
        var step = Vector256.Create(MaskLength);
        nuint count = 0;
        foreach (var mask in masks)
        {
            (positions[mask] + first).StoreUnsafe(ref start, count);
            count += (uint)BitOperations.PopCount(mask);
            first += step;
        }

        return buffer[..(int)count];
    }

    private static Vector256<int>[] TabulatePositions()
    {
        var table = new Vector256<int>[1 << MaskLength];
        var positions = new int[MaskLength];
        for (var mask = 0; mask < table.Length; mask++)
        {
            for (int rest = mask, count = 0; rest != 0; rest &= rest - 1, count++)
                positions[count] = BitOperations.TrailingZeroCount(rest);

            table[mask] = Vector256.Create(positions);
        }

        return table;
    }
}
