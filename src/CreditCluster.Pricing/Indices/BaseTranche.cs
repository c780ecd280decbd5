namespace CreditCluster.Pricing.Indices;

/// <summary>
/// The tranche from 0 to a detachment, at one correlation. Losses write it down from the bottom. Recovered amounts
/// write the pool down from the top, and so reach the tranche once they pass 1 − detachment.
/// </summary>
internal sealed class BaseTranche(
    TranchePool pool, double detachment, double correlation, CancellationToken cancellation)
{
    /// <summary>The further losses that fall on the tranche.</summary>
    private readonly CappedSum losses =
        new(pool, pool.Losses, detachment - pool.Losses.Past, correlation, cancellation);

    /// <summary>The further recovered amounts that fall above the tranche.</summary>
    private readonly CappedSum recoveredAbove =
        new(pool, pool.Recoveries, 1 - detachment - pool.Recoveries.Past, correlation, cancellation);

    private readonly CappedSum recovered =
        new(pool, pool.Recoveries, double.PositiveInfinity, correlation, cancellation);

    /// <summary>False if defaults cannot reach the detachment from either side, or have passed it already.</summary>
    public bool DependsOnCorrelation => losses.DependsOnCorrelation || recoveredAbove.DependsOnCorrelation;

    /// <summary>What further defaults are expected to write down.</summary>
    public WriteDowns Expected() => new(
        losses.Expected(),
        recoveredAbove.CanPassCap
            ? WriteDowns.Difference(recovered.Expected(), recoveredAbove.Expected())
            : new double[pool.Marginals.Length]);

    /// <summary>Adds the changes in the protection buyer's value when one constituent at a time is moved.</summary>
    /// <param name="scale">The amount of money that the whole pool at launch stands for.</param>
    public void AddChanges(double coupon, double scale, NameChanges changes)
    {
        var premiumSaved = Array.ConvertAll(pool.AnnuityWeights, weight => scale * coupon * weight);
        double[] lossWeights = [.. premiumSaved.Zip(pool.ProtectionWeights, (saved, weight) => saved - scale * weight)];

        // The protection leg pays for the losses after today. A loss today is paid at once.
        lossWeights[0] += scale;
        losses.AddChanges(lossWeights, changes);
        if (!recoveredAbove.CanPassCap)
            return;

        recovered.AddChanges(premiumSaved, changes);
        recoveredAbove.AddChanges(Array.ConvertAll(premiumSaved, weight => -weight), changes);
    }
}

/// <summary>
/// What further defaults are expected to take from a tranche by each of the pool's nodes, as shares of the pool at
/// launch.
/// </summary>
internal sealed record WriteDowns(double[] ByLosses, double[] ByRecoveries)
{
    public static WriteDowns operator -(WriteDowns left, WriteDowns right) =>
        new(Difference(left.ByLosses, right.ByLosses), Difference(left.ByRecoveries, right.ByRecoveries));

    public static double[] Difference(double[] left, double[] right) => [.. left.Zip(right, (x, y) => x - y)];

    /// <summary>The present values of the tranche's protection leg and risky annuity.</summary>
    /// <param name="outstanding">The share of the pool at launch that is outstanding in the tranche today.</param>
    public (double Protection, double Annuity) Legs(TranchePool pool, double outstanding)
    {
        var protection = 0.0;
        var annuity = 0.0;
        for (var node = 0; node < ByLosses.Length; node++)
        {
            protection -= pool.ProtectionWeights[node] * ByLosses[node];
            annuity += pool.AnnuityWeights[node] * (outstanding - ByLosses[node] - ByRecoveries[node]);
        }

        return (protection, annuity);
    }
}
