using System.Runtime.CompilerServices;

namespace CreditCluster.Numerics.Statistics;

/// <summary>
/// The means of many quantities that are known only as sums over batches of samples. The standard errors follow from
/// the spread of the batches' means, so no quantity is needed on any single sample.
/// </summary>
public sealed class BatchMeans(int quantities)
{
    private readonly double[] means = new double[quantities];

    /// <summary>For each quantity, Σ size × (batch's mean − mean)² over the batches.</summary>
    private readonly double[] squares = new double[quantities];

    private long samples;
    private long batches;

    public static BatchMeans Read(BinaryReader reader)
    {
        var table = new BatchMeans(reader.ReadInt32()) { samples = reader.ReadInt64(), batches = reader.ReadInt64() };
        for (var i = 0; i < table.means.Length; i++)
        {
            table.means[i] = reader.ReadDouble();
            table.squares[i] = reader.ReadDouble();
        }

        return table;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(means.Length);
        writer.Write(samples);
        writer.Write(batches);
        for (var i = 0; i < means.Length; i++)
        {
            writer.Write(means[i]);
            writer.Write(squares[i]);
        }
    }

    /// <summary>Adds one batch, given each quantity's sum over its samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> sums, int size)
    {
        var share = (double)size / (samples + size);
        for (var i = 0; i < means.Length; i++)
            Merge(i, sums[i] / size, share);

        samples += size;
        batches++;
    }

    /// <summary>Merges in later batches. The order of merging affects the last bits.</summary>
    public void Append(BatchMeans later)
    {
        var share = (double)later.samples / Math.Max(samples + later.samples, 1);
        for (var i = 0; i < means.Length; i++)
        {
            Merge(i, later.means[i], share);
            squares[i] += later.squares[i];
        }

        samples += later.samples;
        batches += later.batches;
    }

    /// <summary>A quantity's mean with its standard error. It needs at least two batches.</summary>
    public Estimate MeanOf(int quantity) =>
        Estimate.WithError(means[quantity], Math.Sqrt(squares[quantity] / (batches - 1) / samples));

    /// <param name="share">The added samples' share of all the samples.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Merge(int quantity, double addedMean, double share)
    {
        var difference = addedMean - means[quantity];
        squares[quantity] += difference * difference * (samples * share);
        means[quantity] += difference * share;
    }
}
