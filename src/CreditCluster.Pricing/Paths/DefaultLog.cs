using System.Runtime.CompilerServices;
using CreditCluster.Numerics.RandomNumbers;

namespace CreditCluster.Pricing.Paths;

/// <summary>
/// The default times of a block of paths, as an <see cref="IDefaultSampler"/> draws them. A log is reused from block
/// to block.
/// </summary>
internal sealed class DefaultLog
{
    private int[] paths = [];
    private int[] issuers = [];
    private double[] times = [];
    private double[] ranks = [];

    public int Count { get; private set; }

    /// <summary>Each default's issuer, in the order of drawing.</summary>
    public ReadOnlySpan<int> Issuers => issuers.AsSpan(0, Count);

    public DefaultOrder Order { get; } = new();

    public Entry this[int index] => new(paths[index], issuers[index], times[index], ranks[index]);

    /// <summary>Replaces the log's contents by the defaults of a block of paths.</summary>
    /// <param name="isLeftOut">By issuer, whether to drop its defaults; null to keep all.</param>
    public void Fill(
        IDefaultSampler sampler, StreamAddress block, CancellationToken cancellation, bool[]? isLeftOut = null)
    {
        Count = 0;
        sampler.Draw(block, this, cancellation);
        if (isLeftOut is not null)
            Drop(isLeftOut);

        Order.Sort(paths.AsSpan(0, Count), times, ranks);
    }

    /// <summary>Records an issuer's default on a path.</summary>
    /// <param name="rank">Breaks ties between defaults at the same time: the lower rank comes first.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int path, int issuer, double time, double rank = 0)
    {
        if (Count == paths.Length)
            Grow(Count + 1);

        paths[Count] = path;
        issuers[Count] = issuer;
        times[Count] = time;
        ranks[Count] = rank;
        Count++;
    }

    /// <summary>Records an issuer's defaults on several paths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> onPaths, int issuer, ReadOnlySpan<double> atTimes)
    {
        if (Count + onPaths.Length > paths.Length)
            Grow(Count + onPaths.Length);

        onPaths.CopyTo(paths.AsSpan(Count));
        issuers.AsSpan(Count, onPaths.Length).Fill(issuer);
        atTimes.CopyTo(times.AsSpan(Count));
        ranks.AsSpan(Count, onPaths.Length).Clear();
        Count += onPaths.Length;
    }

    private void Grow(int count)
    {
        var capacity = count + count / 2;
        Array.Resize(ref paths, capacity);
        Array.Resize(ref issuers, capacity);
        Array.Resize(ref times, capacity);
        Array.Resize(ref ranks, capacity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Drop(bool[] isLeftOut)
    {
        var drawn = Count;
        Count = 0;
        for (var i = 0; i < drawn; i++)
        {
            if (!isLeftOut[issuers[i]])
                Add(paths[i], issuers[i], times[i], ranks[i]);
        }
    }

    /// <summary>One issuer's default on one path. Entries are ordered by time, and then by rank.</summary>
    public readonly record struct Entry(int Path, int Issuer, double Time, double Rank)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool IsBefore(in Entry other) => Time < other.Time || (Time == other.Time && Rank < other.Rank);
    }
}
