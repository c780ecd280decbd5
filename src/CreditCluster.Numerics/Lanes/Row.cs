using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CreditCluster.Numerics;

/// <summary>One number for each path of a block, aligned to a cache line.</summary>
public sealed class Row
{
    /// <summary>The paths in a block. A step's few rows fit the first-level cache. Changing it changes every simulated result.</summary>
    public const int Length = 512;

    /// <summary>Random streams and sums run over this many lanes, whatever the vector width. Every width divides it.</summary>
    internal const int LogicalLanes = 8;

    private const int CacheLine = 64;

    private readonly double[] storage = GC.AllocateArray<double>(Length + CacheLine / sizeof(double), pinned: true);
    private readonly int offset;

    public Row() => offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & (CacheLine - 1)) / sizeof(double);

    public Span<double> Values => storage.AsSpan(offset, Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> As<T>()
        where T : unmanaged, ILanes<T> => MemoryMarshal.Cast<double, T>(Values);

    /// <summary>Adds a multiple of another row, or of itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<T>(T multiple, Row other)
        where T : unmanaged, ILanes<T>
    {
        var sums = As<T>();
        var terms = other.As<T>();
        for (var i = 0; i < sums.Length; i++)
            sums[i] = T.Fma(multiple, terms[i], sums[i]);
    }
}
