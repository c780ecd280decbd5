using System.Runtime.CompilerServices;
using CreditCluster.Numerics;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Models;

namespace CreditCluster.Pricing.Simulation;

/// <summary>A claim's present value on each path of a block.</summary>
internal interface IPayoff
{
    /// <summary>The dates on which it looks at the paths.</summary>
    double[] Dates { get; }

    /// <summary>Whether it needs the model's state on them, beside the weight.</summary>
    bool NeedsState { get; }

    /// <param name="places">Where each of <see cref="Dates"/> is in <paramref name="observations"/>.</param>
    /// <param name="scratch">Free for its own use.</param>
    void Evaluate<T>(Observation[] observations, int[] places, Row values, Row scratch)
        where T : unmanaged, ILanes<T>;
}

/// <summary>A leg is linear in a path's survival: Σ c × weight(date).</summary>
/// <remarks>Between dates the weight is interpolated linearly. Its mean is 1 at all times, so that adds no bias.</remarks>
internal sealed class LegPayoff : IPayoff
{
    private readonly double[] coefficients;

    /// <param name="dates">Rising, and spanning the leg.</param>
    public LegPayoff(Leg leg, CreditMarket market, double[] dates)
    {
        var all = new double[dates.Length];
        foreach (var (time, weight) in SurvivalWeights.Of(leg, market.Discount, market.Survival))
        {
            var value = weight * market.Survival.Probability(time);
            var found = dates.AsSpan().BinarySearch(time);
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

        Dates = [.. dates.Where((_, i) => all[i] != 0)];
        coefficients = Array.FindAll(all, coefficient => coefficient != 0);
    }

    public double[] Dates { get; }

    public bool NeedsState => false;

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

/// <summary>At expiry the underlying is worth Σ c·exp(−B y) in the state y, so paths need go no further.</summary>
internal sealed class OptionPayoff : IPayoff
{
    private readonly ExponentialSum underlying;

    public OptionPayoff(Option option, ModelledIssuer issuer)
    {
        var (discount, survival, _) = issuer.Market;
        var weights = SurvivalWeights.Of(option.Underlying, discount, new StressedCurve(issuer.Dynamics, option.Expiry));
        underlying = new ExponentialSum(weights.Select(term =>
        {
            var (a, b) = issuer.Dynamics.ConditionalSurvival(option.Expiry, term.Time);
            return (term.Weight * Elementary.Exp(survival.LogProbability(option.Expiry) + a), b);
        }));
        Dates = [option.Expiry];
    }

    public double[] Dates { get; }

    public bool NeedsState => true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate<T>(Observation[] observations, int[] places, Row values, Row scratch)
        where T : unmanaged, ILanes<T>
    {
        var atExpiry = observations[places[0]];
        underlying.Evaluate<T>(atExpiry.State!, values);
        var weights = atExpiry.Weight.As<T>();
        var payoffs = values.As<T>();
        for (var i = 0; i < payoffs.Length; i++)
            payoffs[i] = weights[i] * Elementary.AtLeast(payoffs[i], 0);
    }

    /// <summary>Survival after expiry from a state of 50% a year. Quadrature that is fine enough for it serves calmer states too.</summary>
    private sealed class StressedCurve(Dynamics dynamics, double expiry) : SurvivalCurve
    {
        private readonly double[] knots = [.. dynamics.Knots, double.PositiveInfinity];

        internal override double LogProbability(double time) => dynamics.ConditionalSurvival(expiry, time).LogAt(0.5);

        internal override double KnotAfter(double time) => Math.Min(dynamics.Survival.KnotAfter(time), knots.First(knot => knot > time));
    }
}
