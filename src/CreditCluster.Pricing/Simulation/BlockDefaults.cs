using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Simulation;

/// <summary>The defaults on a block of paths, with their losses.</summary>
/// <remarks>
/// The defaults are held in one flat list and not by path. A path has only a few, and the branch of a loop over so few
/// would mostly be mispredicted.
/// </remarks>
/// <param name="storage">A list that others overwrite once these defaults have been used; null to have its own.</param>
internal sealed class BlockDefaults(Constituent[] constituents, List<DefaultEvent>? storage = null)
{
    /// <summary>
    /// Each issuer's share of the notional and its equally likely recoveries. Issuers are numbered through the
    /// constituents in order.
    /// </summary>
    private readonly (double Weight, double[] Recoveries)[] issuers =
    [
        .. constituents.SelectMany(constituent =>
            Enumerable.Repeat((constituent.Weight, constituent.Recovery.EquallyLikelyRates), constituent.Count)),
    ];

    private readonly List<DefaultEvent> all = storage ?? [];

    /// <summary>The defaults, ordered by path and then by time.</summary>
    public ReadOnlySpan<DefaultEvent> All => CollectionsMarshal.AsSpan(all);

    /// <summary>An issuer's share of the basket's notional.</summary>
    public double WeightOf(int issuer) => issuers[issuer].Weight;

    /// <summary>Takes a block's default times, draws a recovery for each, and accumulates each path's loss.</summary>
    /// <param name="log">The default times of <paramref name="block"/>.</param>
    /// <param name="prior">The defaults that come before them on every path. They are not listed.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(DefaultLog log, StreamAddress block, PriorDefaults prior)
    {
        // Addressed by issuer and path, so that a recovery stays the same when a bump changes who else defaults.
        var recoveryStream = block with { Purpose = StreamPurpose.Recovery };
        if (all.Capacity < log.Count)
            all.Capacity = log.Count + log.Count / 4;

        CollectionsMarshal.SetCount(all, log.Count);
        var events = CollectionsMarshal.AsSpan(all);
        var next = 0;
        for (var path = 0; path < Row.Length; path++)
        {
            var onPath = log.OnPath(path);
            var loss = prior.Loss;
            for (var i = 0; i < onPath.Length; i++)
            {
                var (weight, recoveries) = issuers[onPath[i].Issuer];
                var drawn = recoveries.Length == 1
                    ? 0
                    : (int)(recoveries.Length * recoveryStream.Uniform(onPath[i].Issuer * Row.Length + path));
                var severity = 1 - recoveries[drawn];
                var lossAfter = loss + weight * severity;
                events[next++] = new DefaultEvent(path, prior.Count + i + 1, onPath[i].Time, severity, loss, lossAfter);
                loss = lossAfter;
            }
        }
    }

    /// <summary>Adds to each path's value its loss up to a time, or else its number of defaults by then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddUpTo(double time, bool isLoss, Row values)
    {
        var sums = values.Values;
        foreach (ref readonly var each in All)
            sums[each.Path] += (each.Time <= time ? 1 : 0) * (isLoss ? each.LossAfter - each.LossBefore : 1);
    }
}
