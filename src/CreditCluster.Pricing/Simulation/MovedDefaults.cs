using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Simulation;

/// <summary>The defaults on one path of a block after a move of one issuer, for use on one thread.</summary>
/// <remarks>
/// Each is a <em>candidate</em>: a default of the base variant, or one drawn with every issuer's quotes bumped. All the
/// moves choose among the same candidates, so what depends on a default's time alone is computed once.
/// </remarks>
internal sealed class MovedDefaults(Basket basket)
{
    private const int None = -1;

    private readonly BlockDefaults bumped = new(basket.Constituents);
    private readonly List<Candidate> candidates = [];
    private readonly List<double> times = [];

    /// <summary>The index of each path's first candidate from the base variant, and then the number of those.</summary>
    private readonly int[] starts = new int[Row.Length + 1];

    /// <summary>By issuer and path, whether the issuer defaults in the base variant.</summary>
    private readonly bool[] isInBase = new bool[basket.Size * Row.Length];

    /// <summary>By issuer and path, the index of the candidate with bumped quotes, if there is one.</summary>
    private readonly int[] bumpedIndices = new int[basket.Size * Row.Length];

    private readonly DefaultEvent[] events = new DefaultEvent[basket.Size];
    private readonly int[] chosen = new int[basket.Size];

    /// <summary>The time of each candidate.</summary>
    public ReadOnlySpan<double> Times => CollectionsMarshal.AsSpan(times);

    /// <summary>Lists a block's candidates.</summary>
    /// <param name="baseDefaults">The defaults of <paramref name="baseLog"/>, with their losses.</param>
    /// <param name="bumpedLog">Null if no move bumps quotes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(DefaultLog baseLog, BlockDefaults baseDefaults, DefaultLog? bumpedLog, StreamAddress block)
    {
        var count = baseLog.Count + (bumpedLog?.Count ?? 0);
        CollectionsMarshal.SetCount(candidates, count);
        CollectionsMarshal.SetCount(times, count);
        Array.Clear(isInBase);
        Array.Fill(bumpedIndices, None);

        // Each start is first the end of its path, and moves down as the path's defaults are placed from the last.
        Array.Clear(starts);
        foreach (var path in baseLog.Order.Paths)
            starts[path]++;
        for (var path = 1; path <= Row.Length; path++)
            starts[path] += starts[path - 1];
        for (var i = baseLog.Count - 1; i >= 0; i--)
        {
            var entry = baseLog[baseLog.Order.Indices[i]];
            isInBase[entry.Issuer * Row.Length + entry.Path] = true;
            Set(--starts[entry.Path], entry, baseDefaults, i);
        }

        if (bumpedLog is null)
            return;

        bumped.Fill(bumpedLog, block, basket.Prior);
        for (var i = 0; i < bumpedLog.Count; i++)
        {
            var entry = bumpedLog[bumpedLog.Order.Indices[i]];
            bumpedIndices[entry.Issuer * Row.Length + entry.Path] = baseLog.Count + i;
            Set(baseLog.Count + i, entry, bumped, i);
        }
    }

    /// <summary>Whether an issuer defaults on a path, with or without bumped quotes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanDefault(int issuer, int path) =>
        isInBase[issuer * Row.Length + path] || bumpedIndices[issuer * Row.Length + path] != None;

    /// <summary>A path's defaults in order of time. They are valid until the next call.</summary>
    /// <param name="defaultsNow">Whether the issuer is among the prior defaults. If not, its quotes are bumped.</param>
    /// <param name="indices">Each default's index among the candidates.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<DefaultEvent> OnPath(
        int path, int issuer, bool defaultsNow, PriorDefaults prior, out ReadOnlySpan<int> indices)
    {
        var all = CollectionsMarshal.AsSpan(candidates);
        var replacement = defaultsNow ? None : bumpedIndices[issuer * Row.Length + path];
        var count = 0;
        for (var index = starts[path]; index < starts[path + 1]; index++)
        {
            if (replacement != None && all[replacement].Entry.IsBefore(all[index].Entry))
            {
                chosen[count++] = replacement;
                replacement = None;
            }

            if (all[index].Entry.Issuer != issuer)
                chosen[count++] = index;
        }

        if (replacement != None)
            chosen[count++] = replacement;

        var loss = prior.Loss;
        var number = prior.Count;
        for (var i = 0; i < count; i++)
        {
            ref readonly var each = ref all[chosen[i]];
            events[i] = new DefaultEvent(path, ++number, each.Entry.Time, each.Severity, loss, loss + each.Loss);
            loss += each.Loss;
        }

        indices = chosen.AsSpan(0, count);
        return events.AsSpan(0, count);
    }

    /// <param name="index">The entry's index among <paramref name="defaults"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int candidate, in DefaultLog.Entry entry, BlockDefaults defaults, int index)
    {
        var severity = defaults.Columns.LossesGivenDefault[index];
        candidates[candidate] = new Candidate(entry, severity, defaults.WeightOf(entry.Issuer) * severity);
        times[candidate] = entry.Time;
    }

    /// <param name="Severity">The loss given default, as a share of the issuer's own notional.</param>
    /// <param name="Loss">The same as a share of the basket's notional.</param>
    private readonly record struct Candidate(DefaultLog.Entry Entry, double Severity, double Loss);
}
