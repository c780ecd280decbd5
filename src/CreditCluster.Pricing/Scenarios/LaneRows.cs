using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>Scratch rows with one number for each of the <see cref="ScenarioColumns"/>, in one rented array.</summary>
/// <remarks>The rows are not cleared, and must not be used after they are disposed of.</remarks>
internal readonly struct LaneRows<T>(int rows, ScenarioColumns columns) : IDisposable
    where T : unmanaged, ILanes<T>
{
    private readonly double[] rented = ArrayPool<double>.Shared.Rent(rows * columns.Count);
    private readonly int length = columns.Count;

    public Span<T> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.Cast<double, T>(Numbers(row));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Numbers(int row) => rented.AsSpan(row * length, length);

    public void Dispose() => ArrayPool<double>.Shared.Return(rented);
}
