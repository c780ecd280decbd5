using System.Runtime.CompilerServices;

namespace CreditCluster.Numerics;

/// <summary>
/// A sample's count, and for each group of quantities their means and co-moments. Groups are kept apart, so the table grows
/// with their number and not its square.
/// </summary>
public sealed class MomentTable
{
    private readonly int[] sizes;
    private readonly int[] starts;

    /// <summary>For each group, its means and then the lower triangle of Σ (x − x̄)(y − ȳ), row by row.</summary>
    private readonly double[] moments;

    /// <param name="sizes">The number of quantities in each group.</param>
    public MomentTable(IEnumerable<int> sizes)
    {
        this.sizes = [.. sizes];
        starts = new int[this.sizes.Length + 1];
        for (var group = 0; group < this.sizes.Length; group++)
            starts[group + 1] = starts[group] + this.sizes[group] + Triangle(this.sizes[group]);

        moments = new double[starts[^1]];
    }

    public long Count { get; private set; }

    public static MomentTable FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        var table = new MomentTable(Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadInt32()));
        table.Count = reader.ReadInt64();
        for (var i = 0; i < table.moments.Length; i++)
            table.moments[i] = reader.ReadDouble();

        return table;
    }

    /// <summary>Little-endian: the number of groups and their sizes (32 bits), the count (64 bits), the moments.</summary>
    public byte[] ToBytes()
    {
        var bytes = new byte[sizeof(int) * (1 + sizes.Length) + sizeof(long) + sizeof(double) * moments.Length];
        using var writer = new BinaryWriter(new MemoryStream(bytes));
        writer.Write(sizes.Length);
        Array.ForEach(sizes, writer.Write);
        writer.Write(Count);
        Array.ForEach(moments, writer.Write);
        return bytes;
    }

    /// <summary>Sets a group's moments to those of the first <paramref name="count"/> values of its rows, which it overwrites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe<T>(int group, ReadOnlySpan<Row> quantities, int count)
        where T : unmanaged, ILanes<T>
    {
        Count = count;
        var means = Means(group);
        var products = Products(group);
        for (var i = 0; i < means.Length; i++)
        {
            means[i] = RowSums<T>.Centre(quantities[i], count);
            for (var j = 0; j <= i; j++)
                products[Triangle(i) + j] = RowSums<T>.Dot(quantities[i], quantities[j]);
        }
    }

    /// <summary>Takes in another sample, by the formulas of Chan, Golub and LeVeque (1979). The order shows in the last bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(MomentTable later)
    {
        var share = (double)later.Count / (Count + later.Count);
        for (var group = 0; group < sizes.Length; group++)
        {
            var means = Means(group);
            var laterMeans = later.Means(group);
            var products = Products(group);
            var laterProducts = later.Products(group);
            for (var i = 0; i < means.Length; i++)
            {
                for (var j = 0; j <= i; j++)
                {
                    var between = (laterMeans[i] - means[i]) * (laterMeans[j] - means[j]) * (Count * share);
                    products[Triangle(i) + j] += laterProducts[Triangle(i) + j] + between;
                }
            }

            for (var i = 0; i < means.Length; i++)
                means[i] += (laterMeans[i] - means[i]) * share;
        }

        Count += later.Count;
    }

    /// <summary>A group's means, with their joint error: the Cholesky factor of their covariance, which may be singular.</summary>
    public Estimate[] Estimates(int group)
    {
        var root = new Cholesky(sizes[group], (i, j) => Products(group)[Triangle(i) + j] / Count / (Count - 1));
        return [.. root.Rows.Select((loadings, i) => new Estimate(Means(group)[i], loadings))];
    }

    private static int Triangle(int side) => side * (side + 1) / 2;

    private Span<double> Means(int group) => moments.AsSpan(starts[group], sizes[group]);

    private Span<double> Products(int group) => moments.AsSpan(starts[group] + sizes[group], Triangle(sizes[group]));
}
