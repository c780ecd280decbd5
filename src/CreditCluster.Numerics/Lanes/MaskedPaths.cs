using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CreditCluster.Numerics.Lanes;

/// <summary>
/// Packs the paths on which a comparison holds into full vectors, for work that only some paths of a block need.
/// </summary>
public static class MaskedPaths
{
    private const int WordBits = 64;

    /// <summary>Lists the paths whose mask is set, in ascending order.</summary>
    /// <param name="buffer">Room for <see cref="Row.Length"/> paths.</param>
    /// <returns>The part of the buffer that holds the list.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Span<int> List<T>(Row masks, Span<int> buffer)
        where T : unmanaged, ILanes<T>
    {
        Span<ulong> words = stackalloc ulong[Row.Length / WordBits];
        for (var index = 0; index < words.Length; index++)
        {
            var vectors = masks.As<T>().Slice(index * WordBits / T.Count, WordBits / T.Count);
            var word = 0UL;
            for (var i = 0; i < vectors.Length; i++)
                word |= T.MaskBits(vectors[i]) << (i * T.Count);

            words[index] = word;
        }

        return IndexList.Of(MemoryMarshal.AsBytes(words), buffer);
    }

    /// <summary>Copies the values of ascending paths to the start of a row, which may be the same row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather(ReadOnlySpan<int> paths, Row from, Row packed)
    {
        var sources = from.Values;
        var targets = packed.Values[..paths.Length];
        for (var i = 0; i < paths.Length; i++)
            targets[i] = sources[paths[i]];
    }

    /// <summary>Copies the values at the start of a row to their paths in another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scatter(ReadOnlySpan<int> paths, Row packed, Row to)
    {
        var sources = packed.Values[..paths.Length];
        var targets = to.Values;
        for (var i = 0; i < paths.Length; i++)
            targets[paths[i]] = sources[i];
    }
}
