using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Paths;

/// <summary>
/// Puts the defaults of a block in an order in which those of any one path are sorted by time, and then by rank.
/// </summary>
/// <remarks>
/// Comparing random times mispredicts every other branch. So the whole block is sorted by counting into short periods.
/// A period is sorted within itself only if it has two defaults of one path out of order, which is rare.
/// </remarks>
internal sealed class DefaultOrder
{
    /// <summary>The mean number of a block's defaults in one period.</summary>
    private const int DefaultsPerPeriod = 4;

    /// <summary>About this many times are looked at to find their scale.</summary>
    private const int SampleSize = 64;

    /// <summary>The last period starts at this multiple of the latest time in the sample, and has no end.</summary>
    private const double SampleMargin = 1.1;

    private int count;
    private int[] indices = [];
    private int[] sortedPaths = [];
    private double[] sortedTimes = [];
    private int[] periods = [];

    /// <summary>For each period, the place just after its last default.</summary>
    private int[] periodEnds = [0];

    private double[] times = [];
    private double[] ranks = [];

    /// <summary>The defaults' indices, in order.</summary>
    public ReadOnlySpan<int> Indices => indices.AsSpan(0, count);

    /// <summary>The defaults' paths, in order.</summary>
    public ReadOnlySpan<int> Paths => sortedPaths.AsSpan(0, count);

    /// <summary>The defaults' times, in order.</summary>
    public ReadOnlySpan<double> Times => sortedTimes.AsSpan(0, count);

    private Comparison<int> Comparison => field ??= Compare;

    /// <param name="allTimes">Each default's time, which is not negative. Further elements are ignored.</param>
    public void Sort(ReadOnlySpan<int> paths, double[] allTimes, double[] allRanks)
    {
        count = paths.Length;
        times = allTimes;
        ranks = allRanks;
        if (indices.Length < allTimes.Length)
        {
            indices = new int[allTimes.Length];
            sortedPaths = new int[allTimes.Length];
            sortedTimes = new double[allTimes.Length];
            periods = new int[allTimes.Length];
            periodEnds = new int[allTimes.Length / DefaultsPerPeriod + 1];
        }

        SortByPeriod(times.AsSpan(0, count));
        CopyInOrder(paths, 0, count);
        SortWithinPeriods(paths);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortByPeriod(ReadOnlySpan<double> all)
    {
        var next = periodEnds.AsSpan(0, all.Length / DefaultsPerPeriod + 1);
        next.Clear();
        var lastStart = 1e-100;
        for (int i = 0, step = 1 + all.Length / SampleSize; i < all.Length; i += step)
            lastStart = double.MaxNative(lastStart, SampleMargin * all[i]);

        var periodOf = periods.AsSpan(0, all.Length);
        var periodsPerYear = (next.Length - 1) / lastStart;
        for (var i = 0; i < all.Length; i++)
            periodOf[i] = double.ConvertToIntegerNative<int>(double.MinNative(all[i], lastStart) * periodsPerYear);

        foreach (var period in periodOf)
            next[period]++;

        var start = 0;
        foreach (ref var slot in next)
            (slot, start) = (start, start + slot);

        // The places are found first, so that the last loop knows at once where it stores.
        var places = sortedPaths.AsSpan(0, periodOf.Length);
        for (var i = 0; i < periodOf.Length; i++)
            places[i] = next[periodOf[i]]++;

        Span<int> sorted = indices;
        for (var i = 0; i < places.Length; i++)
            sorted[places[i]] = i;
    }

    /// <summary>Sets the paths and times in a range of places to those of the indices there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyInOrder(ReadOnlySpan<int> paths, int from, int to)
    {
        var order = indices.AsSpan(from..to);
        var drawnTimes = times.AsSpan(0, paths.Length);
        var newPaths = sortedPaths.AsSpan(from, order.Length);
        var newTimes = sortedTimes.AsSpan(from, order.Length);
        for (var i = 0; i < order.Length; i++)
        {
            var index = order[i];
            newPaths[i] = paths[index];
            newTimes[i] = drawnTimes[index];
        }
    }

    /// <summary>Sorts each period in which a default is not later than the one before it on its path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortWithinPeriods(ReadOnlySpan<int> drawnPaths)
    {
        Span<double> latestOnPath = stackalloc double[Row.Length];
        latestOnPath.Fill(-1);
        var paths = Paths;
        var all = sortedTimes.AsSpan(0, paths.Length);
        for (var i = 0; i < paths.Length; i++)
        {
            ref var latest = ref latestOnPath[paths[i]];
            if (all[i] > latest)
                latest = all[i];
            else
                i = SortPeriod(periods[indices[i]], drawnPaths) - 1;
        }
    }

    /// <returns>The place just after the period.</returns>
    private int SortPeriod(int period, ReadOnlySpan<int> paths)
    {
        var from = period == 0 ? 0 : periodEnds[period - 1];
        var to = periodEnds[period];
        indices.AsSpan(from..to).Sort(Comparison);
        CopyInOrder(paths, from, to);
        return to;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Compare(int left, int right)
    {
        if (times[left] != times[right])
            return times[left] < times[right] ? -1 : 1;

        return ranks[left] != ranks[right] ? ranks[left].CompareTo(ranks[right]) : left - right;
    }
}
