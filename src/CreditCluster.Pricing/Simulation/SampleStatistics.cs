using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Simulation.Controls;

namespace CreditCluster.Pricing.Simulation;

/// <summary>
/// The statistics of consecutive blocks of paths, which are all that is kept of them. Their size hardly depends on the
/// number of blocks.
/// </summary>
public sealed class SampleStatistics
{
    internal SampleStatistics(Moments moments, SortedDictionary<int, Sketch> sketches, List<Moments>? prefixes)
    {
        Moments = moments;
        Sketches = sketches;
        Prefixes = prefixes;
    }

    /// <summary>The statistics of no paths.</summary>
    internal static SampleStatistics Empty => new(new MomentTable([]), [], prefixes: null);

    /// <summary>
    /// The moments of the claims, in one group for each representative and variant, and then those of any sums.
    /// </summary>
    internal Moments Moments { get; }

    /// <summary>The sketch of each trade that has one, by the trade's index.</summary>
    internal SortedDictionary<int, Sketch> Sketches { get; }

    /// <summary>
    /// The first trade's moments after 1, 2, 4 and so on of the blocks, for the convergence table. Null unless the
    /// blocks begin with block 0.
    /// </summary>
    internal List<Moments>? Prefixes { get; }

    /// <summary>Why representatives take no control variates, by trade. It is the same for all blocks.</summary>
    internal SortedDictionary<int, ControlObstacle> ControlObstacles { get; init; } = [];

    /// <summary>Reads what <see cref="ToBytes"/> wrote.</summary>
    public static SampleStatistics FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        var moments = Moments.Read(reader);

        List<Moments>? prefixes = null;
        var hasPrefixes = reader.ReadBoolean();
        if (hasPrefixes)
        {
            var prefixCount = reader.ReadInt32();
            prefixes = [.. Enumerable.Range(0, prefixCount).Select(_ => Moments.Read(reader))];
        }

        SortedDictionary<int, Sketch> sketches = [];
        var sketchCount = reader.ReadInt32();
        for (var i = 0; i < sketchCount; i++)
        {
            var trade = reader.ReadInt32();
            sketches.Add(trade, Sketch.Read(reader));
        }

        SortedDictionary<int, ControlObstacle> obstacles = [];
        var obstacleCount = reader.ReadInt32();
        for (var i = 0; i < obstacleCount; i++)
        {
            var trade = reader.ReadInt32();
            obstacles.Add(trade, (ControlObstacle)reader.ReadByte());
        }

        return new SampleStatistics(moments, sketches, prefixes) { ControlObstacles = obstacles };
    }

    /// <summary>A group's statistics, from those of each of its subgroups on the same blocks.</summary>
    public static SampleStatistics Join(SampleStatistics[] subgroups) => new(
        Moments.Join(Array.ConvertAll(subgroups, subgroup => subgroup.Moments)),
        new(subgroups.SelectMany(subgroup => subgroup.Sketches).ToDictionary()),
        subgroups[0].Prefixes)
    {
        ControlObstacles = new(subgroups.SelectMany(subgroup => subgroup.ControlObstacles).ToDictionary()),
    };

    public byte[] ToBytes()
    {
        var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        Moments.Write(writer);
        writer.Write(Prefixes is not null);
        if (Prefixes is not null)
        {
            writer.Write(Prefixes.Count);
            Prefixes.ForEach(prefix => prefix.Write(writer));
        }

        writer.Write(Sketches.Count);
        foreach (var (trade, sketch) in Sketches)
        {
            writer.Write(trade);
            sketch.Write(writer);
        }

        writer.Write(ControlObstacles.Count);
        foreach (var (trade, obstacle) in ControlObstacles)
        {
            writer.Write(trade);
            writer.Write((byte)obstacle);
        }

        return stream.ToArray();
    }

    /// <summary>
    /// Merges in the statistics of the blocks that follow. The order of merging affects the last bits of the result.
    /// </summary>
    public void Append(SampleStatistics later)
    {
        Prefixes?.Add(Moments.FirstGroup());
        Moments.Append(later.Moments);
        foreach (var (trade, sketch) in Sketches)
            sketch.Append(later.Sketches[trade]);
    }
}
