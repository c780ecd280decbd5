using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CreditCluster.Numerics.Lanes;

/// <summary>Lists the indices of the set bits of masks, without a branch that depends on the bits.</summary>
/// <param name="storage">Room for all the indices, and for <see cref="MaskLength"/> more.</param>
public ref struct IndexList(Span<int> storage)
{
    /// <summary>The number of bits in a mask.</summary>
    public const int MaskLength = 8;

    /// <summary>For each mask, the positions of its set bits in increasing order.</summary>
    private static readonly Vector256<int>[] PositionsByMask = TabulatePositions();

    private readonly Span<int> storage = storage;
    private readonly Vector256<int>[] positionsByMask = PositionsByMask;

    public int Count { get; private set; }

    /// <summary>Appends <paramref name="first"/> plus the position of each set bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(byte mask, int first)
    {
        (positionsByMask[mask] + Vector256.Create(first)).CopyTo(storage.Slice(Count, MaskLength));
        Count += BitOperations.PopCount(mask);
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
