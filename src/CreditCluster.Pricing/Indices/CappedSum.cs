using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CreditCluster.Numerics.Functions;

namespace CreditCluster.Pricing.Indices;

/// <summary>
/// E[min(S, cap)] in the Gaussian copula, where S is the sum of the amounts of the live names that default by a time.
/// </summary>
/// <remarks>
/// Where the common factor is high, S is below the cap and its mean is enough. Where it is low, S is above the cap.
/// The distribution of S is needed only between the two.
/// </remarks>
internal sealed class CappedSum
{
    /// <summary>An event whose probability is below e to the minus this is ignored.</summary>
    private const double NegligibleExponent = 24;

    private readonly TranchePool pool;
    private readonly DefaultAmounts amounts;
    private readonly double cap;
    private readonly CancellationToken cancellation;
    private readonly FactorQuadrature quadrature;
    private readonly ConditionalDefaults conditional;
    private readonly ConditionalShortfall shortfall;

    public CappedSum(
        TranchePool pool, DefaultAmounts amounts, double cap, double correlation, CancellationToken cancellation)
    {
        this.pool = pool;
        this.amounts = amounts;
        this.cap = cap > TranchePool.Rounding ? cap : 0;
        this.cancellation = cancellation;
        quadrature = new FactorQuadrature(correlation, pool.NamesPerCurve);
        conditional = new ConditionalDefaults(quadrature, amounts.Each.Length);
        shortfall = new ConditionalShortfall(amounts, pool.NamesPerCurve, cap);
    }

    /// <summary>True if the sum can pass the cap.</summary>
    public bool CanPassCap => amounts.Total > cap + TranchePool.Rounding;

    public bool DependsOnCorrelation => cap > 0 && CanPassCap;

    /// <summary>The expectation at each of the pool's nodes.</summary>
    public double[] Expected() => [.. pool.Marginals.Select((marginals, node) => node == 0 ? 0 : Expected(marginals))];

    /// <summary>Adds the changes in Σ weight × expectation(node) when one constituent at a time is moved.</summary>
    public void AddChanges(double[] weights, NameChanges changes)
    {
        changes.AddDefaultsToday(amounts.Each, cap, weights[0]);
        if (cap == 0)
            return;

        if (!CanPassCap)
        {
            for (var node = 1; node < weights.Length; node++)
                changes.AddUncapped(amounts.Each, node, weights[node]);

            return;
        }

        var ofBumped = new ConditionalDefaults(quadrature, amounts.Each.Length);
        var recursion = new DefaultImpacts(amounts.Steps, shortfall.AtPoints);
        var wholeAmounts = Array.ConvertAll(amounts.Each, Vector512.Create);
        var impacts = new Vector512<double>[amounts.Each.Length];
        for (var node = 1; node < weights.Length; node++)
        {
            var thresholds = pool.Marginals[node].Thresholds;
            var bumped = changes.Bumped[node].Thresholds;
            var fineBelow = LowestFactorBelow(cap - amounts.Greatest, thresholds);
            foreach (var panel in quadrature.Panels(thresholds, bumped, fineBelow))
            {
                cancellation.ThrowIfCancellationRequested();
                var probabilities = conditional.On(panel, thresholds);
                var nearCap = panel.IsFine ? recursion.Fill(probabilities, impacts) : Vector512<double>.One;
                var weighted = panel with { Weights = panel.Weights * weights[node] };
                changes.Add(weighted, panel.IsFine ? impacts : wholeAmounts, probabilities, ofBumped.On(panel, bumped));
                if (panel.IsNegligibleBelow(nearCap))
                    break;
            }
        }
    }

    private double Expected(Marginals marginals)
    {
        if (!DependsOnCorrelation)
            return cap == 0 ? 0 : Moments(marginals.Probabilities).Mean;

        var sum = 0.0;
        var thresholds = marginals.Thresholds;
        foreach (var panel in quadrature.Panels(thresholds, others: [], LowestFactorBelow(cap, thresholds)))
        {
            cancellation.ThrowIfCancellationRequested();
            var probabilities = conditional.On(panel, thresholds);
            if (!panel.IsFine)
            {
                sum += panel.Integrate(Means(probabilities));
                continue;
            }

            var (meanShortfall, belowCap) = shortfall.Given(probabilities);
            sum += panel.Integrate(Vector512.Create(cap) - meanShortfall);
            if (panel.IsNegligibleBelow(belowCap))
                return sum + cap * Gaussian.Cdf(panel.Bottom);
        }

        return sum;
    }

    /// <summary>About the lowest common factor at which the sum is sure to be below a level, by bisection.</summary>
    private double LowestFactorBelow(double level, double[] thresholds)
    {
        var names = pool.NamesPerCurve * thresholds.Length;
        var standardError = quadrature.OwnLoading / quadrature.Loading / Math.Sqrt(names);
        var resolution = Math.Clamp(2 * standardError, 1e-5, 0.5);
        var low = -FactorQuadrature.Range;
        var high = FactorQuadrature.Range;
        while (high - low > resolution)
        {
            var middle = (low + high) / 2;
            if (IsSurelyBelow(level, conditional.At(middle, thresholds)))
                high = middle;
            else
                low = middle;
        }

        return high;
    }

    /// <summary>Bounds the probability that independent defaults pass a level, by Bennett's inequality.</summary>
    private bool IsSurelyBelow(double level, ReadOnlySpan<double> probabilities)
    {
        var (mean, variance) = Moments(probabilities);
        var gap = (level - mean) / amounts.Greatest;
        var spread = Math.Max(variance / (amounts.Greatest * amounts.Greatest), 1e-100);
        return gap > 0 && (spread + gap) * Elementary.Log(1 + gap / spread) - gap > NegligibleExponent;
    }

    /// <summary>The mean of the sum, and its variance if the defaults are independent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Mean, double Variance) Moments(ReadOnlySpan<double> probabilities)
    {
        var mean = 0.0;
        var variance = 0.0;
        for (var curve = 0; curve < probabilities.Length; curve++)
        {
            var amount = amounts.Each[curve];
            var p = probabilities[curve];
            mean += amount * p;
            variance += amount * amount * p * (1 - p);
        }

        return (pool.NamesPerCurve * mean, pool.NamesPerCurve * variance);
    }

    /// <summary>The mean of the sum in each state of a panel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector512<double> Means(Vector512<double>[] probabilities)
    {
        var means = Vector512<double>.Zero;
        for (var curve = 0; curve < probabilities.Length; curve++)
            means += probabilities[curve] * amounts.Each[curve];

        return means * pool.NamesPerCurve;
    }
}
