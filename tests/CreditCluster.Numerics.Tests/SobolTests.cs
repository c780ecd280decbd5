using System.Runtime.InteropServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Numerics.Statistics;

namespace CreditCluster.Numerics.Tests;

public sealed class SobolTests
{
    private const int Scramblings = SobolPoints.Scramblings;

    private static readonly SobolPoints Points = new(new StreamAddress(3, 4), SobolPoints.MaxDimensions, points: 1 << 12);

    [Fact]
    public void In_every_dimension_256_points_take_one_of_256_cells_each()
    {
        for (var dimension = 0; dimension < SobolPoints.MaxDimensions; dimension++)
        {
            var cells = Uniforms(dimension, first: 256, count: 256, scrambling: dimension % Scramblings).Select(u => (int)(256 * u));
            Assert.Equal(Enumerable.Range(0, 256), cells.Order());
        }
    }

    [Fact]
    public void The_first_two_dimensions_take_each_cell_of_a_square_once() =>
        Assert.Equal(256, Uniforms(0, 0, 256, 5).Zip(Uniforms(1, 0, 256, 5), (x, y) => ((int)(16 * x), (int)(16 * y))).Distinct().Count());

    [Fact]
    public void Any_stretch_can_be_made_without_those_before_it() =>
        Assert.Equal(Uniforms(7, first: 0, count: 1000, scrambling: 9).Skip(613), Uniforms(7, first: 613, count: 387, scrambling: 9));

    [Theory]
    [InlineData(13, 64)]
    [InlineData(13, 4)]
    public void A_bridge_gives_independent_standard_normals(int steps, int dimensions)
    {
        const int Blocks = 64;
        using var rows = new RowPool();
        var crossing = new BrownianBridge.Builder<Lanes256>(new BrownianBridge(steps, dimensions), rows, Row.Length / Lanes256.Count);
        var (stream, normals, products) = (new RandomStream<Lanes256>(), rows.Rent(steps), new double[steps, steps]);
        stream.Restart(new StreamAddress(1, 2));
        for (var block = 0; block < Blocks; block++)
        {
            crossing.Restart(Points, block * Row.Length / Scramblings, firstDimension: 0, motions: 1);
            Array.ForEach(normals, row => crossing.Next(stream, row.As<Lanes256>()));
            foreach (var (i, j) in Pairs(steps))
                products[i, j] += RowSums<Lanes256>.Dot(normals[i], normals[j]) / (Blocks * Row.Length);
        }

        Assert.All(Pairs(steps), pair => Near.Absolute(pair.I == pair.J ? 1 : 0, products[pair.I, pair.J], 0.03));
    }

    private static IEnumerable<(int I, int J)> Pairs(int size) => Enumerable.Range(0, size * size).Select(k => (k / size, k % size));

    private static double[] Uniforms(int dimension, long first, int count, int scrambling)
    {
        var values = new double[count * Scramblings];
        Points.FillNormal(dimension, first, MemoryMarshal.Cast<double, Lanes256>(values.AsSpan()));
        return [.. values.Chunk(Scramblings).Select(point => MathNet.Numerics.Distributions.Normal.CDF(0, 1, point[scrambling]))];
    }
}
