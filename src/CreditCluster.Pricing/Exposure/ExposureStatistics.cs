using CreditCluster.Numerics.Statistics;

namespace CreditCluster.Pricing.Exposure;

/// <summary>All that is kept of consecutive blocks of a netting set's paths. It does not grow with them.</summary>
public sealed class ExposureStatistics
{
    /// <summary>The number of variants, with today's.</summary>
    private readonly int variants;

    /// <summary>The statistics of no paths.</summary>
    internal ExposureStatistics(ExposureSetup setup)
    {
        variants = 1 + setup.Variants.Length;
        var dates = setup.HasProfiles ? setup.Set.Dates : [];
        Quantiles = Array.ConvertAll(dates, _ => new QuantileWindow(setup.Set.Confidence));
        Allocations = new BatchMeans(setup.HasProfiles ? setup.Set.Trades.Length : 0);
        Moments = NewMoments();
    }

    private ExposureStatistics(BinaryReader reader)
    {
        variants = reader.ReadInt32();
        Quantiles = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => QuantileWindow.Read(reader))];
        Allocations = BatchMeans.Read(reader);
        Moments = Moments.Read(reader);
    }

    /// <summary>
    /// One group for the CVA, and one for its change in each variant. With profiles, those of the DVA and of each
    /// date's positive and negative exposure follow.
    /// </summary>
    internal Moments Moments { get; }

    /// <summary>The positive exposure on each date after today; empty without profiles.</summary>
    internal QuantileWindow[] Quantiles { get; }

    /// <summary>The CVA by trade; empty without profiles.</summary>
    internal BatchMeans Allocations { get; }

    internal int DvaGroup => variants;

    /// <summary>Reads what <see cref="ToBytes"/> wrote.</summary>
    public static ExposureStatistics FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return new ExposureStatistics(reader);
    }

    public byte[] ToBytes()
    {
        var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(variants);
        writer.Write(Quantiles.Length);
        Array.ForEach(Quantiles, quantile => quantile.Write(writer));
        Allocations.Write(writer);
        Moments.Write(writer);
        return stream.ToArray();
    }

    /// <summary>Merges in the statistics of the blocks that follow. The order affects the last bits.</summary>
    public void Append(ExposureStatistics later)
    {
        Moments.Append(later.Moments);
        Allocations.Append(later.Allocations);
        foreach (var (quantile, added) in Quantiles.Zip(later.Quantiles))
            quantile.Append(added);
    }

    /// <summary>The group of a date's positive exposure, where date 0 is today. The negative one's is next.</summary>
    internal int PositiveGroupOf(int date) => DvaGroup + 1 + 2 * date;

    internal Estimate MeanOf(int group) => Moments.Estimates(group)[0];

    /// <summary>An empty table with the groups of <see cref="Moments"/>.</summary>
    internal MomentTable NewMoments() =>
        new(Enumerable.Repeat(1, Quantiles.Length == 0 ? variants : PositiveGroupOf(Quantiles.Length + 1)));
}
