using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Paths;

/// <summary>Sorts the defaults of a block by path, then by time, and then by rank.</summary>
/// <remarks>
/// Comparing random times mispredicts every other branch. So the whole block is sorted by counting, first into short
/// periods and then by path, which leaves only the few defaults of one path and period to be compared.
/// </remarks>
internal sealed class DefaultOrder
{
    /// <summary>The mean number of a block's defaults in one period.</summary>
    private const int DefaultsPerPeriod = 4;

    /// <summary>A path is sorted afresh if one of its defaults is this many places out of order.</summary>
    private const int MaxInsertionDistance = 48;

    /// <summary>About this many times are looked at to find their scale.</summary>
    private const int SampleSize = 64;

    private readonly int[] starts = new int[Row.Length + 1];

    /// <summary>For each path, the place of its next default and the latest time that it has so far.</summary>
    private readonly (int Next, double Latest)[] progress = new (int, double)[Row.Length];

    private readonly HashSet<int> unsortedPaths = [];
    private int[] indices = [];
    private int[] byPeriod = [];
    private int[] periodStarts = [0];
    private double[] times = [];
    private double[] ranks = [];

    /// <summary>The defaults' indices, in order.</summary>
    public ReadOnlySpan<int> Indices => indices.AsSpan(0, starts[Row.Length]);

    /// <summary>For each path, where its defaults start in <see cref="Indices"/>; and then the count.</summary>
    public ReadOnlySpan<int> Starts => starts;

    private Comparison<int> Comparison => field ??= Compare;

    /// <param name="allTimes">Each default's time, which is not negative. Further elements are ignored.</param>
    public void Sort(ReadOnlySpan<int> paths, double[] allTimes, double[] allRanks)
    {
        times = allTimes;
        ranks = allRanks;
        if (indices.Length < allTimes.Length)
        {
            indices = new int[allTimes.Length];
            byPeriod = new int[allTimes.Length];
            periodStarts = new int[allTimes.Length / DefaultsPerPeriod + 1];
        }

        SortByPeriod(times.AsSpan(0, paths.Length));
        FindStarts(paths);
        SortByPath(paths);
        foreach (var path in unsortedPaths)
            indices.AsSpan(starts[path]..starts[path + 1]).Sort(Comparison);

        unsortedPaths.Clear();
    }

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortByPeriod(ReadOnlySpan<double> all)
    {
        var next = periodStarts.AsSpan(0, all.Length / DefaultsPerPeriod + 1);
        next.Clear();

        // Defaults that are later than all of the sample fall into the last period.
        var latest = 1e-100;
        for (int i = 0, step = 1 + all.Length / SampleSize; i < all.Length; i += step)
            latest = double.MaxNative(latest, all[i]);

        var periods = indices.AsSpan(0, all.Length);
        var periodsPerYear = (next.Length - 1) / latest;
        for (var i = 0; i < all.Length; i++)
        {
            var period = double.ConvertToIntegerNative<int>(double.MinNative(all[i], latest) * periodsPerYear);
            periods[i] = period;
            next[period]++;
        }

        CountsToStarts(next);
        Span<int> sorted = byPeriod;
        for (var i = 0; i < periods.Length; i++)
            sorted[next[periods[i]]++] = i;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindStarts(ReadOnlySpan<int> paths)
    {
        Span<int> counts = starts;
        counts.Clear();
        foreach (var path in paths)
            counts[path]++;

        CountsToStarts(counts);
        Span<(int, double)> all = progress;
        for (var path = 0; path < all.Length; path++)
            all[path] = (counts[path], -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortByPath(ReadOnlySpan<int> paths)
    {
        var all = times.AsSpan(0, paths.Length);
        var byPath = progress;
        var sorted = indices;
        foreach (var index in byPeriod.AsSpan(0, paths.Length))
        {
            ref var path = ref byPath[paths[index]];
            var place = path.Next++;
            sorted[place] = index;
            if (all[index] > path.Latest)
                path.Latest = all[index];
            else
                MoveIntoPlace(place, paths[index]);
        }
    }

    /// <summary>Moves a default to its place among those before it on its path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveIntoPlace(int place, int path)
    {
        var index = indices[place];
        if (place - starts[path] > MaxInsertionDistance && Compare(index, indices[place - MaxInsertionDistance]) < 0)
        {
            unsortedPaths.Add(path);
            return;
        }

        var first = Math.Max(starts[path], place - MaxInsertionDistance);
        for (; place > first && Compare(index, indices[place - 1]) < 0; place--)
            indices[place] = indices[place - 1];

        indices[place] = index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Compare(int left, int right)
    {
        if (times[left] != times[right])
            return times[left] < times[right] ? -1 : 1;

        return ranks[left] != ranks[right] ? ranks[left].CompareTo(ranks[right]) : left - right;
    }
}
