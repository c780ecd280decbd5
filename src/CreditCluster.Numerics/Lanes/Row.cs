using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CreditCluster.Numerics.Lanes;

/// <summary>
/// One number for each path of a block, the batch of paths that are simulated together. The storage is aligned to a
/// cache line.
/// </summary>
public sealed class Row
{
    /// <summary>
    /// The number of paths in a block, small enough that the few rows of a time step fit the first-level cache.
    /// Changing the length changes every simulated result.
    /// </summary>
    public const int Length = 512;

    /// <summary>
    /// Random streams and sums behave as if a vector had this many lanes, whatever the real width. The lane count of
    /// every width divides this number.
    /// </summary>
    public const int LogicalLanes = 8;

    private const int CacheLine = 64;

    private readonly double[] storage = GC.AllocateArray<double>(Length + CacheLine / sizeof(double), pinned: true);
    private readonly int offset;

    public Row()
    {
        var address = Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0);
        var bytesToCacheLine = (int)(-address & (CacheLine - 1));
        offset = bytesToCacheLine / sizeof(double);
    }

    public Span<double> Values => storage.AsSpan(offset, Length);

    /// <summary>The values viewed as vectors, without a copy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> As<T>()
        where T : unmanaged, ILanes<T> => MemoryMarshal.Cast<double, T>(Values);

    public void CopyTo(Row other) => Values.CopyTo(other.Values);

    /// <summary>The greatest absolute value, ignoring NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MaxAbs<T>()
        where T : unmanaged, ILanes<T>
    {
        T a = 0;
        T b = 0;
        T c = 0;
        T d = 0;
        for (var rest = As<T>(); rest.Length >= 4; rest = rest[4..])
        {
            a = Max(a, T.Abs(rest[0]));
            b = Max(b, T.Abs(rest[1]));
            c = Max(c, T.Abs(rest[2]));
            d = Max(d, T.Abs(rest[3]));
        }

        var laneMaxima = Max(Max(a, b), Max(c, d));
        var largest = 0.0;
        foreach (var lane in MemoryMarshal.Cast<T, double>(new ReadOnlySpan<T>(in laneMaxima)))
            largest = Math.Max(largest, lane);

        return largest;
    }

    /// <summary>
    /// Averages antithetic pairs: replaces each value in the first half of the row by its mean with the corresponding
    /// value in the second half.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AveragePairs<T>()
        where T : unmanaged, ILanes<T>
    {
        var all = As<T>();
        var partners = all[(all.Length / 2)..];
        for (var i = 0; i < partners.Length; i++)
            all[i] = 0.5 * (all[i] + partners[i]);
    }

    /// <summary>Multiplies element by element by another row, which may be this row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply<T>(Row other)
        where T : unmanaged, ILanes<T>
    {
        var products = As<T>();
        var factors = other.As<T>();
        for (var i = 0; i < products.Length; i++)
            products[i] *= factors[i];
    }

    /// <summary>Divides element by element by another row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Divide<T>(Row other)
        where T : unmanaged, ILanes<T>
    {
        var ratios = As<T>();
        var divisors = other.As<T>();
        for (var i = 0; i < ratios.Length; i++)
            ratios[i] /= divisors[i];
    }

    /// <summary>Replaces each value x by slope × x + offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rescale<T>(T slope, T offset)
        where T : unmanaged, ILanes<T>
    {
        foreach (ref var value in As<T>())
            value = T.Fma(slope, value, offset);
    }

    /// <summary>Adds a multiple of another row, which may be this row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddScaled<T>(T multiple, Row other)
        where T : unmanaged, ILanes<T>
    {
        var sums = As<T>();
        var terms = other.As<T>();
        for (var i = 0; i < sums.Length; i++)
            sums[i] = T.Fma(multiple, terms[i], sums[i]);
    }

    /// <summary>The maximum in each lane, or <paramref name="kept"/> where <paramref name="other"/> is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Max<T>(T kept, T other)
        where T : unmanaged, ILanes<T> => T.Select(kept < other, other, kept);
}
