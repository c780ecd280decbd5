using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;

namespace CreditCluster.Pricing.Paths;

/// <summary>
/// The default times of a block of paths, as an <see cref="IDefaultSampler"/> draws them. A log is reused from block
/// to block.
/// </summary>
/// <remarks>
/// Comparing random times mispredicts every other branch. So the whole block is sorted by counting, first into short
/// periods and then by path, which leaves only the few defaults of one path and period out of order.
/// </remarks>
internal sealed class DefaultLog
{
    /// <summary>The mean number of a block's defaults in one period.</summary>
    private const int DefaultsPerPeriod = 4;

    /// <summary>A path is sorted afresh if one of its defaults is more places than this out of order.</summary>
    private const int MaxInsertionDistance = 32;

    /// <summary>For each path, the index in <see cref="sorted"/> of its first default; and then the count.</summary>
    private readonly int[] starts = new int[Row.Length + 1];

    private readonly int[] nextOnPath = new int[Row.Length];
    private Entry[] drawn = [];
    private Entry[] sorted = [];
    private int[] periods = [];
    private int[] nextInPeriod = [0];
    private int[] byPeriod = [];

    public int Count { get; private set; }

    /// <summary>The defaults that a sampler drew on all the paths, in the order of drawing.</summary>
    public ReadOnlySpan<Entry> All => drawn.AsSpan(0, Count);

    /// <summary>The defaults, ordered by path and then by time.</summary>
    public ReadOnlySpan<Entry> Sorted => sorted.AsSpan(0, Count);

    /// <summary>For each path, the index of its first default in <see cref="Sorted"/>; and then the count.</summary>
    public ReadOnlySpan<int> Starts => starts;

    /// <summary>Replaces the log's contents by the defaults of a block of paths.</summary>
    /// <param name="isLeftOut">By issuer, whether to drop its defaults; null to keep all.</param>
    public void Fill(
        IDefaultSampler sampler, StreamAddress block, CancellationToken cancellation, bool[]? isLeftOut = null)
    {
        Count = 0;
        sampler.Draw(block, this, cancellation);
        if (isLeftOut is not null)
            Drop(isLeftOut);

        CountByPeriodAndPath();
        SortByPeriodAndPath();
        SortWithinPeriods();
    }

    /// <summary>Records an issuer's default on a path.</summary>
    /// <param name="rank">Breaks ties between defaults at the same time: the lower rank comes first.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int path, int issuer, double time, double rank = 0)
    {
        Reserve(1)[0] = new Entry(path, issuer, time, rank);
        Commit(1);
    }

    /// <summary>Room for further defaults. Those that are written count once they are committed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Entry> Reserve(int count)
    {
        if (Count + count > drawn.Length)
            Grow(Count + count);

        return drawn.AsSpan(Count, count);
    }

    /// <summary>Records the first defaults in the room that was reserved last.</summary>
    public void Commit(int count) => Count += count;

    /// <summary>The defaults of one path, in order of time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Entry> OnPath(int path) => sorted.AsSpan(starts[path]..starts[path + 1]);

    /// <summary>Replaces each count by the sum of those before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CountsToStarts(Span<int> counts)
    {
        var start = 0;
        foreach (ref var slot in counts)
        {
            var count = slot;
            slot = start;
            start += count;
        }
    }

    private void Grow(int count)
    {
        var capacity = count + count / 2;
        Array.Resize(ref drawn, capacity);
        sorted = new Entry[capacity];
        periods = new int[capacity];
        nextInPeriod = new int[capacity / DefaultsPerPeriod + 1];
        byPeriod = new int[capacity];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Drop(bool[] isLeftOut)
    {
        var kept = 0;
        foreach (var entry in All)
        {
            if (!isLeftOut[entry.Issuer])
                drawn[kept++] = entry;
        }

        Count = kept;
    }

    /// <summary>Finds each default's period, and where the defaults of each period and of each path start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountByPeriodAndPath()
    {
        var entries = All;

        // A sample gives the scale of the times. Later defaults fall into the last period.
        var latest = 1e-300;
        for (var i = 0; i < entries.Length; i += 1 + entries.Length / 256)
            latest = double.MaxNative(latest, entries[i].Time);

        var inPeriod = nextInPeriod.AsSpan(0, entries.Length / DefaultsPerPeriod + 1);
        var periodOf = periods.AsSpan(0, entries.Length);
        Span<int> onPath = starts;
        var periodsPerYear = (inPeriod.Length - 1) / latest;
        inPeriod.Clear();
        onPath.Clear();
        for (var i = 0; i < entries.Length; i++)
        {
            var position = double.MinNative(double.MaxNative(entries[i].Time, 0), latest) * periodsPerYear;
            var period = double.ConvertToIntegerNative<int>(position);
            periodOf[i] = period;
            inPeriod[period]++;
            onPath[entries[i].Path]++;
        }

        CountsToStarts(inPeriod);
        CountsToStarts(onPath);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortByPeriodAndPath()
    {
        var entries = All;
        var periodOf = periods.AsSpan(0, entries.Length);
        var order = byPeriod.AsSpan(0, entries.Length);
        Span<int> next = nextInPeriod;
        for (var i = 0; i < periodOf.Length; i++)
            order[next[periodOf[i]]++] = i;

        next = nextOnPath;
        Starts[..Row.Length].CopyTo(next);
        Span<Entry> slots = sorted;
        foreach (var index in order)
        {
            ref readonly var entry = ref entries[index];
            slots[next[entry.Path]++] = entry;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortWithinPeriods()
    {
        var entries = Sorted;
        for (var i = 1; i < entries.Length; i++)
        {
            // One branch on both conditions is seldom taken, whereas a branch on either alone is often mispredicted.
            ref readonly var earlier = ref entries[i - 1];
            ref readonly var later = ref entries[i];
            if (((later.Path == earlier.Path ? 1 : 0) & (later.Time > earlier.Time ? 0 : 1)) != 0)
                i = MoveIntoPlace(i);
        }
    }

    /// <summary>Moves a default to its place among those before it on its path, which are in order.</summary>
    /// <returns>The index up to which the path is then in order.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int MoveIntoPlace(int index)
    {
        var inserted = sorted[index];
        var start = starts[inserted.Path];
        if (index - start > MaxInsertionDistance && inserted.IsBefore(sorted[index - MaxInsertionDistance]))
        {
            var end = starts[inserted.Path + 1];
            sorted.AsSpan(start..end).Sort();
            return end - 1;
        }

        var place = index;
        for (; place > start && inserted.IsBefore(sorted[place - 1]); place--)
            sorted[place] = sorted[place - 1];

        sorted[place] = inserted;
        return index;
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
