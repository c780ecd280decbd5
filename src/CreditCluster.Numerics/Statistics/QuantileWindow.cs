using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CreditCluster.Numerics.Statistics;

/// <summary>
/// A histogram of values that are not negative, which keeps only the bins around one quantile. The window narrows as
/// the sample grows, so a large sample takes a few dozen bins.
/// </summary>
/// <remarks>
/// There are 256 bins to each power of two, so a bin is at most 0.4% of its values wide. Each keeps its least and
/// greatest value, and counts the values at the greatest, so a cap that many values reach is recovered exactly. The
/// parts must be merged in a fixed order.
/// </remarks>
/// <param name="level">The probability of the quantile.</param>
public sealed class QuantileWindow(double level)
{
    /// <summary>The low bits of a double that are dropped to get its bin.</summary>
    private const int DroppedBits = 44;

    /// <summary>
    /// The window reaches this many standard deviations of the sample's level each way. The chance that a larger
    /// sample's quantile, or the five deviations around it that give its error, lie outside is below 10⁻¹¹.
    /// </summary>
    private const double Reach = 12;

    private readonly Dictionary<long, Bin> bins = [];
    private long lowestKey;
    private long highestKey = KeyOf(double.MaxValue);
    private long below;
    private long above;

    /// <summary>The number of values so far.</summary>
    public long Count { get; private set; }

    public static QuantileWindow Read(BinaryReader reader)
    {
        var window = new QuantileWindow(reader.ReadDouble())
        {
            Count = reader.Read7BitEncodedInt64(),
            lowestKey = reader.Read7BitEncodedInt64(),
            highestKey = reader.Read7BitEncodedInt64(),
            below = reader.Read7BitEncodedInt64(),
            above = reader.Read7BitEncodedInt64(),
        };
        for (var remaining = reader.Read7BitEncodedInt(); remaining > 0; remaining--)
        {
            var count = reader.Read7BitEncodedInt64();
            window.Insert(new Bin(count, reader.ReadDouble(), reader.ReadDouble(), reader.Read7BitEncodedInt64()));
        }

        return window;
    }

    public void Write(BinaryWriter writer)
    {
        Narrow();
        writer.Write(level);
        Array.ForEach([Count, lowestKey, highestKey, below, above], writer.Write7BitEncodedInt64);
        writer.Write7BitEncodedInt(bins.Count);
        foreach (var (count, least, most, countAtMost) in Ascending())
        {
            writer.Write7BitEncodedInt64(count);
            writer.Write(least);
            writer.Write(most);
            writer.Write7BitEncodedInt64(countAtMost);
        }
    }

    /// <summary>Adds values. The window narrows each time that the sample has doubled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            // Adding 0 turns −0 into +0.
            Insert(Bin.At(count: 1, value + 0.0));
        }

        var countBefore = Count;
        Count += values.Length;
        if (long.Log2(Count) > long.Log2(countBefore))
            Narrow();
    }

    /// <summary>Merges in another sample. Only the bins that are in both windows stay.</summary>
    public void Append(QuantileWindow other)
    {
        Restrict(other.lowestKey, other.highestKey);
        foreach (var bin in other.bins.Values)
            Insert(bin);

        below += other.below;
        above += other.above;
        Count += other.Count;
    }

    /// <summary>The bins in ascending order, with weights that sum to 1. What is outside stands at the edges.</summary>
    public (double Weight, double Least, double Most)[] Bins()
    {
        var inside = Ascending().SelectMany(bin => bin.WithCapApart());
        Bin[] all = [Bin.At(below, ValueOf(lowestKey)), .. inside, Bin.At(above, ValueOf(highestKey + 1))];
        return [.. all.Where(bin => bin.Count > 0).Select(bin => ((double)bin.Count / Count, bin.Least, bin.Most))];
    }

    private static long KeyOf(double value) => BitConverter.DoubleToInt64Bits(value) >>> DroppedBits;

    private static double ValueOf(long key) => BitConverter.Int64BitsToDouble(key << DroppedBits);

    private IEnumerable<Bin> Ascending() => bins.Values.OrderBy(bin => bin.Least);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Insert(Bin added)
    {
        var key = KeyOf(added.Least);
        if (key < lowestKey)
        {
            below += added.Count;
        }
        else if (key > highestKey)
        {
            above += added.Count;
        }
        else
        {
            ref var bin = ref CollectionsMarshal.GetValueRefOrAddDefault(bins, key, out var exists);
            bin = exists ? bin.With(added) : added;
        }
    }

    private void Narrow()
    {
        var reach = Reach * (Math.Sqrt(Count * level * (1 - level)) + 1);
        var lowest = lowestKey;
        var highest = highestKey;
        var countBefore = below;
        foreach (var bin in Ascending())
        {
            if (countBefore <= Count * level - reach)
                lowest = KeyOf(bin.Least);

            countBefore += bin.Count;
            if (countBefore >= Count * level + reach)
            {
                highest = KeyOf(bin.Least);
                break;
            }
        }

        Restrict(lowest, highest);
    }

    private void Restrict(long lowest, long highest)
    {
        lowestKey = Math.Max(lowestKey, lowest);
        highestKey = Math.Min(highestKey, highest);
        foreach (var (key, bin) in bins.Where(each => each.Key < lowestKey || each.Key > highestKey).ToList())
        {
            bins.Remove(key);
            Insert(bin);
        }
    }

    /// <param name="CountAtMost">The number of the values that are the greatest, but for rounding.</param>
    private readonly record struct Bin(long Count, double Least, double Most, long CountAtMost)
    {
        private const double Rounding = 1e-9;

        public static Bin At(long count, double value) => new(count, value, value, count);

        public Bin With(Bin other)
        {
            var most = Math.Max(Most, other.Most);
            var atMost = CountAt(most) + other.CountAt(most);
            return new Bin(Count + other.Count, Math.Min(Least, other.Least), most, atMost);
        }

        /// <summary>The bin, or two of them if several values share the greatest.</summary>
        public Bin[] WithCapApart() =>
            CountAtMost > 1 ? [this with { Count = Count - CountAtMost }, At(CountAtMost, Most)] : [this];

        private long CountAt(double most) => Most >= (1 - Rounding) * most ? CountAtMost : 0;
    }
}
