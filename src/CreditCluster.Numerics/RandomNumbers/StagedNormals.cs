using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Numerics.RandomNumbers;

/// <summary>
/// Rows of standard normals N⁻¹(u) that are drawn in two stages. The leading byte of every u comes first, which costs
/// little and shows whether the normal can be below a level. The other bits are drawn only where they are needed.
/// </summary>
/// <param name="isAntithetic">Whether the second half of each row is the negation of the first.</param>
public sealed class StagedNormals<T>(bool isAntithetic)
    where T : unmanaged, ILanes<T>
{
    private readonly RandomStream<T> leading = new();
    private readonly byte[] leadingBytes = new byte[Row.Length];
    private readonly T[] scratch = new T[Row.Length / T.Count];

    /// <summary>The number of paths with random numbers of their own.</summary>
    private readonly int drawn = isAntithetic ? Row.Length / 2 : Row.Length;

    private IndexedBits trailing;
    private int row;

    public void Restart(StreamAddress address)
    {
        leading.Restart(address);
        trailing = new IndexedBits(address);
        row = -1;
    }

    /// <summary>Starts the next row.</summary>
    /// <returns>The leading byte of u on each path.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<byte> NextRow()
    {
        row++;
        var all = MemoryMarshal.Cast<byte, T>(leadingBytes.AsSpan());
        var own = all[..(drawn / Unsafe.SizeOf<T>())];
        leading.FillBits(own);

        // Inverting all the bits of u gives 1 − u.
        for (var i = own.Length; i < all.Length; i++)
            all[i] = own[i - own.Length] ^ T.FromBits(ulong.MaxValue);

        return leadingBytes;
    }

    /// <summary>The current row's normals on some paths. None depends on which others are asked for.</summary>
    /// <param name="storage">Holds the result at its front.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<double> Complete(ReadOnlySpan<int> paths, Row storage)
    {
        var bits = MemoryMarshal.Cast<double, ulong>(storage.Values)[..paths.Length];
        var source = trailing;
        var bytes = leadingBytes;
        var first = row * Row.Length;
        var lastDrawn = drawn - 1;
        for (var i = 0; i < paths.Length; i++)
        {
            var path = paths[i];
            var inversion = (ulong)(long)((lastDrawn - path) >> 31);
            bits[i] = ((ulong)bytes[path] << 56) | ((source.At(first + (path & lastDrawn)) ^ inversion) >> 8);
        }

        ToNormals(storage.As<T>()[..((paths.Length + T.Count - 1) / T.Count)]);
        return storage.Values[..paths.Length];
    }

    /// <summary>Replaces the bits of uniform numbers by their normals.</summary>
    /// <remarks>Two short loops let the processor overlap more iterations than one long loop would.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ToNormals(Span<T> values)
    {
        var variables = scratch.AsSpan(0, values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = RandomStream<T>.Uniform(values[i]);
            variables[i] = Gaussian.QuantileVariable(values[i]);
        }

        for (var i = 0; i < values.Length; i++)
            values[i] = Gaussian.Quantile(values[i], variables[i]);
    }
}
