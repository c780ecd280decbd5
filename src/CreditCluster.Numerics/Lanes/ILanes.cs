using System.Diagnostics.CodeAnalysis;

namespace CreditCluster.Numerics.Lanes;

/// <summary>
/// A SIMD vector of doubles, with one Monte Carlo path in each lane. Every operation is exactly rounded or works on
/// bits, so code that is generic over this type gives the same result at every vector width and on every processor.
/// </summary>
/// <remarks>
/// A comparison returns a mask, which has all bits set in the lanes where the comparison holds. Shifts and bitwise
/// operators treat each lane as a 64-bit integer, since a processor loses time between integer and floating-point
/// instructions.
/// </remarks>
public interface ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    /// <summary>The number of lanes.</summary>
    static abstract int Count { get; }

    /// <summary>Broadcasts a value to every lane.</summary>
    static abstract implicit operator TSelf(double value);

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf operator /(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf value);

    static abstract TSelf operator <(TSelf left, TSelf right);

    static abstract TSelf operator >(TSelf left, TSelf right);

    static abstract TSelf operator &(TSelf left, TSelf right);

    static abstract TSelf operator |(TSelf left, TSelf right);

    static abstract TSelf operator ^(TSelf left, TSelf right);

    static abstract TSelf operator <<(TSelf value, int bits);

    static abstract TSelf operator >>>(TSelf value, int bits);

    /// <summary>Broadcasts a bit pattern to every lane.</summary>
    static abstract TSelf FromBits(ulong bits);

    /// <summary>Adds the lanes as 64-bit integers, wrapping round on overflow.</summary>
    static abstract TSelf AddBits(TSelf left, TSelf right);

    /// <summary>Subtracts the lanes as 64-bit integers, wrapping round on overflow.</summary>
    static abstract TSelf SubtractBits(TSelf left, TSelf right);

    /// <summary>Rotates each lane as a 64-bit integer, by 1 to 63 bits.</summary>
    static abstract TSelf RotateLeft(TSelf value, [ConstantExpected] byte bits);

    /// <summary>The fused multiply-add <c>left * right + addend</c>, rounded once.</summary>
    static abstract TSelf Fma(TSelf left, TSelf right, TSelf addend);

    static abstract TSelf Sqrt(TSelf value);

    static abstract TSelf Abs(TSelf value);

    /// <summary>Takes each lane from one of two vectors, according to a mask.</summary>
    static abstract TSelf Select(TSelf mask, TSelf whereSet, TSelf elsewhere);

    /// <summary>True if the mask is set in at least one lane.</summary>
    static abstract bool Any(TSelf mask);

    /// <summary>Packs a mask into one bit for each lane, with the first lane in the lowest bit.</summary>
    static abstract ulong MaskBits(TSelf mask);
}
