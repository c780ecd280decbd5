using System.Runtime.CompilerServices;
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
/// <param name="storage">Columns that others overwrite once these defaults are used; null to have its own.</param>
internal sealed class BlockDefaults(Constituent[] constituents, DefaultColumns? storage = null)
{
    /// <summary>Issuers are numbered through the constituents in order.</summary>
    private readonly Issuer[] issuers =
    [
        .. constituents.SelectMany(constituent => Enumerable.Repeat(
            new Issuer(constituent.Weight, constituent.Recovery.EquallyLikelyRates), constituent.Count)),
    ];

    private readonly bool hasRandomRecoveries =
        Array.Exists(constituents, constituent => constituent.Recovery.EquallyLikelyRates.Length > 1);

    public DefaultColumns Columns { get; } = storage ?? new();

    /// <summary>An issuer's share of the basket's notional.</summary>
    public double WeightOf(int issuer) => issuers[issuer].Weight;

    /// <summary>Takes a block's default times, draws a recovery for each, and accumulates each path's loss.</summary>
    /// <param name="log">The default times of <paramref name="block"/>.</param>
    /// <param name="prior">The defaults that come before them on every path. They are not listed.</param>
    public void Fill(DefaultLog log, StreamAddress block, PriorDefaults prior)
    {
        Columns.Reset(log.Count, prior);
        log.Order.Paths.CopyTo(Columns.Paths);
        log.Order.Times.CopyTo(Columns.Times);
        if (hasRandomRecoveries)
            DrawRecoveries(log, new IndexedBits(block with { Purpose = StreamPurpose.Recovery }));
        else
            CopyRecoveries(log);

        AccumulateLosses();
    }

    /// <summary>Adds to each path's value its loss up to a time, or else its number of defaults by then.</summary>
    /// <param name="time">Infinity for all the defaults, which takes the least work.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddUpTo(double time, bool isLoss, Row values)
    {
        using var reached = new BorrowedRow();
        var totals = reached.Row.Values;
        var prior = isLoss ? Columns.Prior.Loss : Columns.Prior.Count;
        if (double.IsFinite(time))
        {
            totals.Fill(prior);
            FindTotals(time, isLoss, totals);
        }
        else if (isLoss)
        {
            totals = Columns.FinalLosses.AsSpan(0, Row.Length);
        }
        else
        {
            for (var path = 0; path < totals.Length; path++)
                totals[path] = Columns.FinalCounts[path];
        }

        var sums = values.Values;
        for (var path = 0; path < sums.Length; path++)
            sums[path] += totals[path] - prior;
    }

    /// <summary>Sets the loss, or else the number of defaults, on each path that has a default up to a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindTotals(double time, bool isLoss, Span<double> totals)
    {
        var times = Columns.Times.AsSpan(0, Columns.Count);
        var paths = Columns.Paths.AsSpan(0, times.Length);
        var losses = Columns.LossesAfter.AsSpan(0, times.Length);
        var numbers = Columns.Numbers.AsSpan(0, times.Length);
        for (var i = 0; i < times.Length; i++)
        {
            if (times[i] <= time)
                totals[paths[i]] = isLoss ? losses[i] : numbers[i];
        }
    }

    /// <summary>Fills in each default's loss given default, and its own loss in place of the loss after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyRecoveries(DefaultLog log)
    {
        var order = log.Order.Indices;
        var numbers = log.Issuers;
        var all = issuers;
        var severities = Columns.LossesGivenDefault.AsSpan(0, order.Length);
        var losses = Columns.LossesAfter.AsSpan(0, order.Length);
        for (var i = 0; i < order.Length; i++)
        {
            var issuer = all[numbers[order[i]]];
            severities[i] = issuer.FirstSeverity;
            losses[i] = issuer.Weight * issuer.FirstSeverity;
        }
    }

    /// <summary>Does the same as <see cref="CopyRecoveries"/> where recoveries are random.</summary>
    /// <param name="draws">
    /// Read by issuer and path, so that a recovery stays the same when a bump changes who else defaults.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawRecoveries(DefaultLog log, IndexedBits draws)
    {
        var order = log.Order.Indices;
        var numbers = log.Issuers;
        var paths = Columns.Paths.AsSpan(0, order.Length);
        var severities = Columns.LossesGivenDefault.AsSpan(0, order.Length);
        var losses = Columns.LossesAfter.AsSpan(0, order.Length);
        for (var i = 0; i < order.Length; i++)
        {
            var number = numbers[order[i]];
            var (weight, recoveries) = issuers[number];
            var severity = 1 - recoveries[draws.Choose(number * Row.Length + paths[i], recoveries.Length)];
            severities[i] = severity;
            losses[i] = weight * severity;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AccumulateLosses()
    {
        var paths = Columns.Paths.AsSpan(0, Columns.Count);
        var before = Columns.LossesBefore.AsSpan(0, paths.Length);
        var after = Columns.LossesAfter.AsSpan(0, paths.Length);
        var numbers = Columns.Numbers.AsSpan(0, paths.Length);
        var lossOnPath = Columns.FinalLosses.AsSpan(0, Row.Length);
        var countOnPath = Columns.FinalCounts.AsSpan(0, Row.Length);
        countOnPath.Fill(Columns.Prior.Count);
        lossOnPath.Fill(Columns.Prior.Loss);
        for (var i = 0; i < paths.Length; i++)
        {
            var path = paths[i];
            var lossBefore = lossOnPath[path];
            var lossAfter = lossBefore + after[i];
            before[i] = lossBefore;
            after[i] = lossAfter;
            lossOnPath[path] = lossAfter;
            numbers[i] = ++countOnPath[path];
        }
    }

    /// <param name="Weight">The issuer's share of the basket's notional.</param>
    /// <param name="Recoveries">Its equally likely recoveries.</param>
    private sealed record Issuer(double Weight, double[] Recoveries)
    {
        /// <summary>The loss given default at the first recovery, which is the only one unless it is random.</summary>
        public double FirstSeverity { get; } = 1 - Recoveries[0];
    }
}
