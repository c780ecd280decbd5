using CreditCluster.Numerics.Statistics;
using CsCheck;
using MathNet.Numerics.Statistics;

namespace CreditCluster.Numerics.Tests;

public sealed class BatchMeansTests
{
    [Fact]
    public void Batches_of_one_sample_give_the_usual_standard_error_wherever_they_are_merged() =>
        Gen.Select(Gen.Double[-5, 5].Array[2, 40], Gen.Int[0, 40]).ForAll(50, drawn =>
        {
            var (values, cut) = drawn;
            var table = Of(values.Take(cut).Chunk(1));
            var later = Bytes.Of(Of(values.Skip(cut).Chunk(1)).Write);
            table.Append(BatchMeans.Read(new BinaryReader(new MemoryStream(later))));

            var error = values.StandardDeviation() / Math.Sqrt(values.Length);
            Near.Absolute(values.Average(), table.MeanOf(0).Value, 1e-14);
            Near.Absolute(error, table.MeanOf(0).StdError.Value, 1e-14);
            Near.Absolute(1e6 - 2 * values.Average(), table.MeanOf(1).Value, 1e-8);
            Near.Absolute(2 * error, table.MeanOf(1).StdError.Value, 1e-8);
        });

    [Fact]
    public void Unequal_batches_give_the_variance_of_the_mean_without_bias()
    {
        const int Trials = 4_000;
        int[] sizes = [1, 2, 7, 30];
        var random = new Random(5);
        double[] Uniforms(int size) => [.. Enumerable.Range(0, size).Select(_ => random.NextDouble())];

        var variances = Enumerable.Range(0, Trials).Select(_ => Math.Pow(Of(sizes.Select(Uniforms)).MeanOf(0).StdError.Value, 2)).ToList();

        // A uniform number has a variance of 1/12.
        Near.Sampled(1.0 / 12 / sizes.Sum(), variances.Average(), variances.StandardDeviation() / Math.Sqrt(Trials));
    }

    /// <summary>The means of the values x, and of 1,000,000 − 2x.</summary>
    private static BatchMeans Of(IEnumerable<double[]> batches)
    {
        var table = new BatchMeans(quantities: 2);
        foreach (var batch in batches)
            table.Add([batch.Sum(), batch.Sum(value => 1e6 - 2 * value)], batch.Length);

        return table;
    }
}
