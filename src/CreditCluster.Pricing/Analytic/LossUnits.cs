using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Analytic;

/// <summary>Measures a basket's losses in whole units, for a <see cref="LossLattice"/>.</summary>
internal static class LossUnits
{
    /// <summary>
    /// The budget for lattice points times issuers, with which the work grows. Many issuers need fewer points, since
    /// the variance of their losses hides the lattice's error.
    /// </summary>
    private const int PointsTimesIssuers = 128_000;

    /// <summary>The cap on the points that the budget gives a basket of few issuers.</summary>
    private const int MaxBudgetedPoints = 4096;

    /// <summary>The floor on the points for each issuer, whatever the budget.</summary>
    private const int MinPointsPerIssuer = 4;

    /// <summary>The equally likely losses from one default, as shares of the basket's notional.</summary>
    public static IEnumerable<double> LossesOf(Constituent constituent) =>
        constituent.Recovery.EquallyLikelyRates.Select(recovery => constituent.Weight * Math.Max(1 - recovery, 0));

    /// <summary>
    /// The coarsest unit that divides all losses exactly or, if that is too fine, the one that the budget allows.
    /// </summary>
    public static (double Unit, bool IsExact) Choose(Constituent[] constituents)
    {
        var issuers = Math.Max(constituents.Sum(constituent => constituent.Count), 1);
        var budgetedPoints = Math.Min(PointsTimesIssuers / issuers, MaxBudgetedPoints);
        var points = Math.Max(budgetedPoints, MinPointsPerIssuer * issuers);
        var maxLoss = constituents.Sum(constituent => constituent.Count * LossesOf(constituent).Max());
        var fallbackUnit = maxLoss / points;

        // A unit that divides all losses is a whole fraction of the smallest.
        double[] losses =
            [.. constituents.SelectMany(LossesOf).Where(loss => loss > 0).Distinct().Order().DefaultIfEmpty(1)];
        bool DividesAll(double candidate) => Array.TrueForAll(losses, loss => IsWhole(loss / candidate));

        var unit = Enumerable.Range(1, points)
            .Select(parts => losses[0] / parts)
            .TakeWhile(candidate => candidate >= fallbackUnit / 2)
            .FirstOrDefault(DividesAll, fallbackUnit);
        return (unit, DividesAll(unit));
    }

    /// <summary>
    /// Turns equally likely losses, in units, into a distribution on whole units that has the same mean.
    /// </summary>
    public static (int Units, double Probability)[] ToWholeUnits(double[] equallyLikely)
    {
        var lowest = (int)equallyLikely.Min();
        var shares = new double[(int)equallyLikely.Max() - lowest + 2];
        foreach (var exact in equallyLikely)
        {
            var units = IsWhole(exact) ? Math.Round(exact) : exact;
            shares[(int)units - lowest] += 1 - units % 1;
            if (units % 1 > 0)
                shares[(int)units - lowest + 1] += units % 1;
        }

        var distribution = new (int, double)[shares.Length - shares.AsSpan().Count(0)];
        for (int i = 0, next = 0; i < shares.Length; i++)
        {
            if (shares[i] > 0)
                distribution[next++] = (lowest + i, shares[i] / equallyLikely.Length);
        }

        return distribution;
    }

    private static bool IsWhole(double units) => Math.Abs(units - Math.Round(units)) < 1e-9;
}
