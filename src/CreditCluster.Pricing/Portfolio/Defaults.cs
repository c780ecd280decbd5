using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Pricing.Portfolio;

/// <summary>The defaults of a block of paths, with their losses.</summary>
/// <remarks>They are held in one run and not by path. Paths have a few each, and a loop over so few would mostly be mispredicted.</remarks>
internal sealed class Defaults(Holding[] holdings)
{
    /// <summary>For each issuer, counting through the holdings.</summary>
    private readonly (double Weight, double[] Recoveries)[] issuers =
        [.. holdings.SelectMany(holding => Enumerable.Repeat((holding.Weight, holding.Recovery.Atoms), holding.Count))];

    private readonly List<Drawn> drawn = [];
    private readonly List<Drawn> sorted = [];
    private readonly List<Default> all = [];
    private readonly int[] ends = new int[Row.Length];

    /// <summary>By path, and then by time.</summary>
    public ReadOnlySpan<Default> All => CollectionsMarshal.AsSpan(all);

    public void Fill(IDefaultSampler sampler, StreamAddress block, CancellationToken cancellation)
    {
        drawn.Clear();
        sampler.Draw(block, this, cancellation);
        SortByPath();
        Settle(block with { Purpose = StreamPurpose.Recovery });
    }

    /// <param name="rank">Orders defaults whose times are equal.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int path, int issuer, double time, double rank = 0) => drawn.Add(new Drawn(path, issuer, time, rank));

    /// <summary>Adds to each path's value its loss up to a time, or else its number of defaults.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddUpTo(double time, bool isLoss, Row values)
    {
        var sums = values.Values;
        foreach (ref readonly var each in All)
            sums[each.Path] += (each.Time <= time ? 1 : 0) * (isLoss ? each.LossAfter - each.LossBefore : 1);
    }

    /// <summary>Inserting a few one by one is quicker than the library's sort is to start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SortByTime(Span<Drawn> defaults)
    {
        if (defaults.Length > 32)
            defaults.Sort();
        for (var next = 1; next < defaults.Length; next++)
        {
            var (inserted, place) = (defaults[next], next);
            for (; place > 0 && inserted.IsBefore(defaults[place - 1]); place--)
                defaults[place] = defaults[place - 1];
            defaults[place] = inserted;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortByPath()
    {
        Array.Clear(ends);
        foreach (ref readonly var each in CollectionsMarshal.AsSpan(drawn))
            ends[each.Path]++;
        for (int path = 0, start = 0; path < ends.Length; path++)
            (ends[path], start) = (start, start + ends[path]);

        CollectionsMarshal.SetCount(sorted, drawn.Count);
        var places = CollectionsMarshal.AsSpan(sorted);
        foreach (ref readonly var each in CollectionsMarshal.AsSpan(drawn))
            places[ends[each.Path]++] = each;
    }

    /// <param name="recoveries">Addressed by issuer and path, so that one stays the same when a bump changes who else defaults.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle(StreamAddress recoveries)
    {
        CollectionsMarshal.SetCount(all, drawn.Count);
        var settled = CollectionsMarshal.AsSpan(all);
        for (int path = 0, start = 0; path < ends.Length; start = ends[path++])
        {
            var own = CollectionsMarshal.AsSpan(sorted)[start..ends[path]];
            SortByTime(own);
            var loss = 0.0;
            for (var i = 0; i < own.Length; i++)
            {
                var (weight, atoms) = issuers[own[i].Issuer];
                var atom = atoms.Length == 1 ? 0 : (int)(atoms.Length * recoveries.Uniform(own[i].Issuer * Row.Length + path));
                var severity = 1 - atoms[atom];
                settled[start + i] = new Default(path, i + 1, own[i].Time, severity, loss, loss + weight * severity);
                loss += weight * severity;
            }
        }
    }

    private readonly record struct Drawn(int Path, int Issuer, double Time, double Rank) : IComparable<Drawn>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool IsBefore(in Drawn other) => Time < other.Time || (Time == other.Time && Rank < other.Rank);

        public int CompareTo(Drawn other) => IsBefore(other) ? -1 : other.IsBefore(this) ? 1 : 0;
    }
}
