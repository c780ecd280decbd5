using System.Diagnostics;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Simulation.Controls;

/// <summary>
/// Gives <see cref="ControlFit"/> the values on pilot paths that were simulated beforehand. Each block holds one trade
/// after another, and a trade with control variates has its claims and then those.
/// </summary>
/// <param name="blocks">What <see cref="Record"/> gave for each pilot block, end to end.</param>
internal sealed class RecordedPilot(TradeShape[] shapes, ReadOnlyMemory<byte> blocks) : IBlockValuer
{
    private const int RowBytes = Row.Length * sizeof(double);

    private readonly int[] firstRows = FirstRows(shapes);
    private int blockStart;

    /// <summary>Simulates the pilot block with an index from 0, and encodes the trades' values on it.</summary>
    public static byte[] Record<T>(IPreparedGroup prepared, int index, CancellationToken cancellation)
        where T : unmanaged, ILanes<T>
    {
        using var rows = new RowPool();
        var firstRows = FirstRows(prepared.Shapes);
        var values = rows.Rent(firstRows[^1]);
        var valuer = prepared.CreateValuer<T>(rows);
        valuer.Generate(ControlFit.FirstBlock + index, variants: 1, cancellation);
        foreach (var (trade, shape) in prepared.Shapes.Index().Where(each => each.Item.Controls > 0))
        {
            cancellation.ThrowIfCancellationRequested();
            valuer.Evaluate(trade, variant: 0, values.AsSpan(firstRows[trade], shape.Claims));
            valuer.EvaluateControls(trade, variant: 0, values.AsSpan(firstRows[trade] + shape.Claims, shape.Controls));
        }

        var bytes = new byte[values.Length * RowBytes];
        foreach (var (i, row) in values.Index())
            MemoryMarshal.AsBytes(row.Values).CopyTo(bytes.AsSpan(i * RowBytes));

        return bytes;
    }

    public void Generate(long block, int variants, CancellationToken cancellation) =>
        blockStart = (int)(block - ControlFit.FirstBlock) * firstRows[^1];

    public void Evaluate(int trade, int variant, ReadOnlySpan<Row> claims) =>
        Read(firstRows[trade], claims[..shapes[trade].Claims]);

    public void EvaluateControls(int trade, int variant, ReadOnlySpan<Row> controls) =>
        Read(firstRows[trade] + shapes[trade].Claims, controls[..shapes[trade].Controls]);

    void IBlockValuer.Record(int trade, long block, Row counted, Sketch sketch) => throw new UnreachableException();

    /// <summary>The index of each trade's first row in a block, and then the number of rows.</summary>
    private static int[] FirstRows(TradeShape[] shapes)
    {
        var firstRows = new int[shapes.Length + 1];
        foreach (var (trade, shape) in shapes.Index())
            firstRows[trade + 1] = firstRows[trade] + (shape.Controls > 0 ? shape.Rows : 0);

        return firstRows;
    }

    private void Read(int firstRow, ReadOnlySpan<Row> rows)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            var recorded = blocks.Span.Slice((blockStart + firstRow + i) * RowBytes, RowBytes);
            recorded.CopyTo(MemoryMarshal.AsBytes(rows[i].Values));
        }
    }
}
