using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Numerics.RandomNumbers;

/// <summary>One xoshiro256 generator (Blackman and Vigna, 2021) in each lane.</summary>
/// <remarks>A loop copies the generator to a local variable, which keeps its state in registers.</remarks>
[StructLayout(LayoutKind.Sequential)]
internal struct Xoshiro<T>
    where T : unmanaged, ILanes<T>
{
    private T s0;
    private T s1;
    private T s2;
    private T s3;

    /// <summary>The next output of xoshiro256++, in which every bit is sound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T NextScrambled()
    {
        var first = s0;
        return T.AddBits(T.RotateLeft(Next(), 23), first);
    }

    /// <summary>
    /// The next output of xoshiro256+, which its authors recommend for floating-point numbers. Its lowest three bits
    /// follow a linear recurrence, so they may serve only as a number's last digits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Next()
    {
        var bits = T.AddBits(s0, s3);
        var shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = T.RotateLeft(s3, 45);
        return bits;
    }
}
