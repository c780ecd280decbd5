using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;

namespace CreditCluster.Pricing.Paths;

/// <summary>
/// The default times of a block of paths, as an <see cref="IDefaultSampler"/> draws them. A log is reused from block
/// to block.
/// </summary>
internal sealed class DefaultLog
{
    private readonly List<Entry> drawn = [];
    private readonly List<Entry> sorted = [];

    /// <summary>For each path, the index in <see cref="sorted"/> just past its last default.</summary>
    private readonly int[] ends = new int[Row.Length];

    public int Count => sorted.Count;

    /// <summary>The defaults that a sampler drew on all the paths, in the order of drawing.</summary>
    public ReadOnlySpan<Entry> All => CollectionsMarshal.AsSpan(drawn);

    /// <summary>Replaces the log's contents by the defaults of a block of paths.</summary>
    /// <param name="isLeftOut">By issuer, whether to drop its defaults; null to keep all.</param>
    public void Fill(
        IDefaultSampler sampler, StreamAddress block, CancellationToken cancellation, bool[]? isLeftOut = null)
    {
        drawn.Clear();
        sampler.Draw(block, this, cancellation);
        if (isLeftOut is not null)
            Drop(isLeftOut);

        SortByPath();
        for (var path = 0; path < Row.Length; path++)
            SortByTime(SortedOn(path));
    }

    /// <summary>Records an issuer's default on a path.</summary>
    /// <param name="rank">Breaks ties between defaults at the same time: the lower rank comes first.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int path, int issuer, double time, double rank = 0) =>
        drawn.Add(new Entry(path, issuer, time, rank));

    /// <summary>The defaults of one path, in order of time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Entry> OnPath(int path) => SortedOn(path);

    /// <summary>
    /// Sorts by insertion, which for a few defaults takes less time than starting the library's sort.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SortByTime(Span<Entry> defaults)
    {
        if (defaults.Length > 32)
            defaults.Sort();

        for (var count = 2; count <= defaults.Length; count++)
            InsertLast(defaults[..count]);
    }

    /// <summary>Moves the last default to its place among the others, which are in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void InsertLast(Span<Entry> defaults)
    {
        var inserted = defaults[^1];
        var index = defaults.Length - 1;
        for (; index > 0 && inserted.IsBefore(defaults[index - 1]); index--)
            defaults[index] = defaults[index - 1];

        defaults[index] = inserted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Entry> SortedOn(int path) =>
        CollectionsMarshal.AsSpan(sorted)[(path == 0 ? 0 : ends[path - 1])..ends[path]];

    private void Drop(bool[] isLeftOut) => drawn.RemoveAll(entry => isLeftOut[entry.Issuer]);

    /// <summary>Groups the defaults by path, with a counting sort.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortByPath()
    {
        Array.Clear(ends);
        foreach (ref readonly var entry in All)
            ends[entry.Path]++;

        // Each path's count becomes its start, which advances to its end as its defaults are placed.
        var start = 0;
        for (var path = 0; path < ends.Length; path++)
        {
            var count = ends[path];
            ends[path] = start;
            start += count;
        }

        CollectionsMarshal.SetCount(sorted, drawn.Count);
        var slots = CollectionsMarshal.AsSpan(sorted);
        foreach (ref readonly var entry in All)
        {
            ref var nextSlot = ref ends[entry.Path];
            slots[nextSlot] = entry;
            nextSlot++;
        }
    }

    /// <summary>One issuer's default on one path. Entries are ordered by time, and then by rank.</summary>
    public readonly record struct Entry(int Path, int Issuer, double Time, double Rank) : IComparable<Entry>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool IsBefore(in Entry other) => Time < other.Time || (Time == other.Time && Rank < other.Rank);

        public int CompareTo(Entry other)
        {
            if (IsBefore(other))
                return -1;

            return other.IsBefore(this) ? 1 : 0;
        }
    }
}
