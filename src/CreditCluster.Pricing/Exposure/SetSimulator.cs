using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Exposure;

/// <summary>Simulates blocks of a netting set's paths on one thread, and closes the set out on each date.</summary>
internal sealed class SetSimulator<T>
    where T : unmanaged, ILanes<T>
{
    private readonly PreparedSet set;
    private readonly ExposureStatistics statistics;
    private readonly MomentTable blockMoments;
    private readonly JointPathGenerator.BlockGenerator<T> paths;
    private readonly DefaultTriggers<T> triggers;
    private readonly CvaAllocation<T>? allocation;
    private readonly CloseOut<T> closeOut;
    private readonly CloseOut<T> movedCloseOut;

    /// <summary>Null without default correlation.</summary>
    private readonly RevealedChances? revealed;

    /// <summary>The counterparty's defaults in each variant. Those that move neither party share today's.</summary>
    private readonly PartyDefaults<T>[] counterpartyDefaults;

    /// <summary>Null unless the DVA is wanted.</summary>
    private readonly PartyDefaults<T>? ownDefaults;

    private readonly PartyDefaults<T>[] allDefaults;

    /// <summary>Each path's CVA so far, and then its change in each variant.</summary>
    private readonly Row[] cvas;

    private readonly Row dva;
    private readonly Row exposures;
    private readonly Row losses;
    private readonly Row onOwed;
    private readonly Row onCalled;

    /// <summary>With a trigger, the paths that need a value: the counterparty defaults now, in some variant.</summary>
    private readonly Row wanted;

    /// <summary>The number of the current block's paths that count.</summary>
    private int count;

    /// <summary>Prepares a thread's state.</summary>
    /// <param name="statistics">Each block is added to these.</param>
    public SetSimulator(PreparedSet set, ExposureStatistics statistics, RowPool rows)
    {
        this.set = set;
        this.statistics = statistics;
        blockMoments = statistics.NewMoments();
        paths = new(set.Generator, rows);
        triggers = new(set, rows);
        revealed = triggers.Counterparty is null ? null : new(triggers.Counterparty);
        allocation = set.HasProfiles ? new(set, rows) : null;
        closeOut = new(set.Set.Collateral, rows);
        movedCloseOut = new(set.Set.Collateral, rows);

        var byParties = set.Variants.Select(each => (each.Counterparty, each.Own)).Distinct().ToDictionary(
            parties => parties,
            parties => new PartyDefaults<T>(parties.Counterparty, parties.Own, triggers.Counterparty, paths, rows));
        counterpartyDefaults = Array.ConvertAll(set.Variants, each => byParties[(each.Counterparty, each.Own)]);
        if (set.HasProfiles && set.Today.Own is { } own)
            ownDefaults = new(own, set.Today.Counterparty, trigger: null, paths, rows);

        allDefaults = ownDefaults is null ? [.. byParties.Values] : [.. byParties.Values, ownDefaults];
        cvas = rows.Rent(set.Variants.Length);
        dva = rows.Rent();
        exposures = rows.Rent();
        losses = rows.Rent();
        onOwed = rows.Rent();
        onCalled = rows.Rent();
        wanted = rows.Rent();
    }

    public void Simulate(long block, CancellationToken cancellation)
    {
        count = (int)Math.Min(Row.Length, set.Settings.Paths - block * Row.Length);
        paths.Restart(block);
        triggers.Draw(block);
        Array.ForEach(cvas, cva => cva.Values.Clear());
        dva.Values.Clear();

        paths.AdvanceTo(0, cancellation);
        var observation = 0;
        for (var date = 0; date < set.Grid.Dates.Length; date++)
        {
            Array.ForEach(allDefaults, defaults => defaults.Clear());
            while (observation < set.Grid.Dates[date].CloseOut)
            {
                paths.AdvanceTo(++observation, cancellation);
                foreach (var defaults in allDefaults)
                    defaults.Add(observation);
            }

            CloseOutOn(date, cancellation);
        }

        for (var variant = 0; variant < cvas.Length; variant++)
            Observe(variant, cvas[variant]);

        if (set.HasProfiles)
            Observe(statistics.DvaGroup, dva);

        allocation?.EndBlock(statistics.Allocations, count);
        statistics.Moments.Append(blockMoments);
    }

    private void Observe(int group, Row values) => blockMoments.Observe<T>(group, [values], count);

    private PositionPaths<T> PathsOf(ValuedPosition position, int date, Row[] thresholds) =>
        new(position, set.Grid, date, paths, thresholds[position.Issuer.Member]);

    /// <summary>The profiles take independent triggers. Under default correlation the CVA takes the others.</summary>
    private void CloseOutOn(int date, CancellationToken cancellation)
    {
        if (set.HasProfiles || revealed is null)
            SumPositions(date, triggers.Independent, chances: null, cancellation);

        if (set.HasProfiles)
            RecordProfiles(date);

        if (date == 0)
            return;

        if (revealed is not null)
        {
            revealed.Clear();
            SumPositions(date, triggers.Correlated, revealed, cancellation);
        }

        FillLosses(closeOut, variant: 0, date, losses);
        cvas[0].AddScaled<T>(1, losses);
        if (allocation is not null)
            Allocate(allocation, date);

        for (var variant = 1; variant < cvas.Length; variant++)
        {
            cancellation.ThrowIfCancellationRequested();
            AddChange(variant, date);
        }
    }

    private void SumPositions(int date, Row[] thresholds, RevealedChances? chances, CancellationToken cancellation)
    {
        for (var path = 0; path < Row.Length && chances is not null; path++)
            wanted.Values[path] = DefaultsInSomeVariant(path) ? 1 : 0;

        closeOut.Clear();
        foreach (var position in set.Today.Positions)
        {
            cancellation.ThrowIfCancellationRequested();
            closeOut.Add(sign: 1, position, date, PathsOf(position, date, thresholds), chances, wanted);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool DefaultsInSomeVariant(int path)
    {
        foreach (var defaults in allDefaults)
        {
            if (defaults != ownDefaults && defaults.Chances.Values[path] != 0)
                return true;
        }

        return false;
    }

    private void RecordProfiles(int date)
    {
        closeOut.FillExposure(sign: 1, exposures);
        if (date > 0)
            statistics.Quantiles[date - 1].Add(exposures.Values[..count]);

        Observe(statistics.PositiveGroupOf(date), exposures);
        closeOut.FillExposure(sign: -1, exposures);
        if (ownDefaults is not null)
        {
            exposures.CopyTo(losses);
            losses.Multiply<T>(ownDefaults.Chances);
            dva.AddScaled<T>(set.Today.Own!.LossGivenDefault * set.Today.DiscountFactors[date], losses);
        }

        Observe(statistics.PositiveGroupOf(date) + 1, exposures);
    }

    /// <summary>The loss given default of the counterparty, discounted from a date.</summary>
    private double DiscountedLoss(int variant, int date) =>
        set.Variants[variant].Counterparty.LossGivenDefault * set.Variants[variant].DiscountFactors[date];

    /// <summary>Fills in what a date adds to each path's CVA.</summary>
    private void FillLosses(CloseOut<T> amounts, int variant, int date, Row values)
    {
        amounts.FillExposure(sign: 1, values);
        values.Multiply<T>(counterpartyDefaults[variant].Chances);
        values.Rescale<T>(DiscountedLoss(variant, date), 0);
    }

    /// <summary>Closes the set out in a variant, by replacing only the positions that the variant moves.</summary>
    private void AddChange(int variant, int date)
    {
        void Add(double sign, ValuedPosition position) => movedCloseOut.Add(
            sign,
            position,
            date,
            PathsOf(position, date, triggers.Correlated),
            revealed,
            counterpartyDefaults[variant].Chances);

        closeOut.CopyTo(movedCloseOut);
        foreach (var moved in set.Variants[variant].Positions)
        {
            Add(-1, set.Today.Positions[moved.Issuer.Member]);
            Add(1, moved);
        }

        FillLosses(movedCloseOut, variant, date, exposures);
        exposures.AddScaled<T>(-1, losses);
        cvas[variant].AddScaled<T>(1, exposures);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Allocate(CvaAllocation<T> byTrade, int date)
    {
        closeOut.FillExposure(sign: 1, exposures);
        T discountedLoss = DiscountedLoss(variant: 0, date);
        var positives = exposures.As<T>();
        var chances = counterpartyDefaults[0].Chances.As<T>();
        var weights = onOwed.As<T>();
        for (var i = 0; i < weights.Length; i++)
            weights[i] = T.Select(positives[i] > 0, discountedLoss * chances[i], 0);

        onOwed.Values[count..].Clear();
        closeOut.FillHeldShares(onCalled);
        onCalled.Multiply<T>(onOwed);
        onCalled.Rescale<T>(-1, 0);
        var onCollateral = set.Set.Collateral is null ? null : onCalled;
        foreach (var position in set.Today.Positions)
        {
            var onPaths = PathsOf(position, date, triggers.Correlated);
            byTrade.Add(position, date, onPaths, onOwed, onCollateral, revealed);
        }
    }
}
