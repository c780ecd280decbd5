using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>Scratch rows with one number for each of the <see cref="ScenarioColumns"/>, in one rented array.</summary>
/// <remarks>The rows are not cleared, and must not be used after they are disposed of.</remarks>
internal readonly struct LaneRows<T> : IDisposable
    where T : unmanaged, ILanes<T>
{
    private const int CacheLine = 64;

    private readonly double[] rented;
    private readonly int offset;
    private readonly int length;

    public LaneRows(int rows, ScenarioColumns columns)
    {
        length = columns.Count;
        rented = ArrayPool<double>.Shared.Rent(rows * length + CacheLine / sizeof(double));

        // A vector that straddles two cache lines is slow. If the array is moved later, only speed is lost.
        var address = Marshal.UnsafeAddrOfPinnedArrayElement(rented, 0);
        offset = (int)(-address & (CacheLine - 1)) / sizeof(double);
    }

    public Span<T> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.Cast<double, T>(Numbers(row));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Numbers(int row) => rented.AsSpan(offset + row * length, length);

    public void Dispose() => ArrayPool<double>.Shared.Return(rented);
}
