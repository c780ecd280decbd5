using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Numerics.RandomNumbers;

/// <summary>
/// Standard normals N⁻¹(u) that are drawn in two stages. The leading byte of every u is drawn first, which costs little
/// and shows whether the normal can be below a level. The other bits are drawn only for the normals that are needed.
/// </summary>
public sealed class StagedNormals<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Leading bytes are drawn in multiples of this number, so that every width gives the same.</summary>
    public const int BytesPerDraw = Row.LogicalLanes * sizeof(ulong);

    private readonly RandomStream<T> leading = new();

    /// <summary>The source of all bits but the leading byte.</summary>
    public IndexedBits Trailing { get; private set; }

    /// <summary>The 64 bits of a uniform number, from its leading byte and its <see cref="Trailing"/> bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Join(byte leadingByte, ulong trailing) => ((ulong)leadingByte << 56) | (trailing >> 8);

    /// <summary>Replaces the bits of uniform numbers by their normals. Inverted bits give the opposite.</summary>
    /// <param name="bits">A whole number of vectors.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<double> ToNormals(Span<ulong> bits)
    {
        foreach (ref var value in MemoryMarshal.Cast<ulong, T>(bits))
            value = Gaussian.Quantile(RandomStream<T>.Uniform(value));

        return MemoryMarshal.Cast<ulong, double>(bits);
    }

    public void Restart(StreamAddress address)
    {
        leading.Restart(address);
        Trailing = new IndexedBits(address);
    }

    /// <summary>Draws the next leading bytes, a multiple of <see cref="BytesPerDraw"/>.</summary>
    public void FillLeading(Span<byte> bytes) => leading.FillBits(MemoryMarshal.Cast<byte, T>(bytes));
}
