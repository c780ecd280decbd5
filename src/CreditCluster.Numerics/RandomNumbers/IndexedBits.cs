using System.Runtime.CompilerServices;

namespace CreditCluster.Numerics.RandomNumbers;

/// <summary>
/// A stream of random bits that is read at any index, for code that needs only a few of its numbers. It is SplitMix64
/// (Steele, Lea and Flood, 2014).
/// </summary>
public readonly struct IndexedBits(StreamAddress address)
{
    /// <summary>No generator of a <see cref="RandomStream{T}"/> has a negative index, so none shares this.</summary>
    private readonly ulong seed = address.Bits(-1);

    /// <summary>64 random bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong At(int index) => StreamAddress.Mix(seed + (uint)index * StreamAddress.GoldenRatio);

    /// <summary>A whole number from 0 to <paramref name="count"/> − 1, each equally likely.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Choose(int index, int count) => (int)((At(index) >> 32) * (uint)count >> 32);
}
