using System.Runtime.CompilerServices;
using CreditCluster.Numerics;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Simulation.Payoffs;

/// <summary>A leg is linear in a path's survival: Σ c × weight(date).</summary>
/// <remarks>Between dates the weight is interpolated linearly. Its mean is 1 at all times, so that adds no bias.</remarks>
internal sealed class LegPayoff : IPayoff
{
    private readonly double[] coefficients;

    /// <param name="dates">Rising, and spanning the leg.</param>
    public LegPayoff(Leg leg, CreditMarket market, double[] dates)
    {
        var all = Coefficients(leg, market, dates);
        Dates = [.. dates.Where((_, i) => all[i] != 0)];
        coefficients = Array.FindAll(all, coefficient => coefficient != 0);
    }

    public double[] Dates { get; }

    public bool NeedsState => false;

    /// <returns>One for each date.</returns>
    public static double[] Coefficients(Leg leg, CreditMarket market, ReadOnlySpan<double> dates)
    {
        var all = new double[dates.Length];
        foreach (var (time, weight, _) in SurvivalWeights.Of(leg, market.Discount, market.Survival))
        {
            var value = weight * market.Survival.Probability(time);
            var found = dates.BinarySearch(time);
            if (found >= 0)
            {
                all[found] += value;
                continue;
            }

            var after = Math.Clamp(~found, 1, dates.Length - 1);
            var share = (time - dates[after - 1]) / (dates[after] - dates[after - 1]);
            all[after - 1] += (1 - share) * value;
            all[after] += share * value;
        }

        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate<T>(Observation[] observations, int[] places, Row values, Row scratch)
        where T : unmanaged, ILanes<T>
    {
        var sums = values.As<T>();
        sums.Clear();
        for (var date = 0; date < places.Length; date++)
        {
            T coefficient = coefficients[date];
            var weights = observations[places[date]].Weight.As<T>();
            for (var i = 0; i < sums.Length; i++)
                sums[i] = T.Fma(coefficient, weights[i], sums[i]);
        }
    }
}
