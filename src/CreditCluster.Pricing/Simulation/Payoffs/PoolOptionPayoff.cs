using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Simulation.Payoffs;

/// <summary>
/// The payoff of an option on a pool. No default is drawn: a finite pool's payoff is averaged over the binomial number
/// of defaults, given the path.
/// </summary>
internal sealed class PoolOptionPayoff(PoolOption option, ModelledIssuer issuer) : IPayoff
{
    /// <summary>A number of defaults whose probability is below this is left out.</summary>
    private const double Negligible = 1e-15;

    /// <summary>The floor on a path's survival probability, which keeps the odds of default finite.</summary>
    private const double MinSurvival = 1e-15;

    /// <summary>Adding and then subtracting 1.5 × 2⁵² rounds a double to a whole number.</summary>
    private const double RoundingShift = 6755399441055744;

    private readonly StateValue survivor = issuer.ValueOn(option.Expiry, option.Survivor);
    private readonly double meanSurvival = Math.Max(issuer.Market.Survival.Probability(option.Expiry), 1e-300);

    public double[] Dates { get; } = [option.Expiry];

    public double[] StateDates => Dates;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate<T>(
        Observation[] observations, ReadOnlySpan<int> dateIndices, ReadOnlySpan<Row> values, Row[] scratch)
        where T : unmanaged, ILanes<T>
    {
        var atExpiry = observations[dateIndices[0]];
        survivor.Evaluate<T>(atExpiry, values[0]);

        var weights = atExpiry.Weight.As<T>();
        var payoffs = values[0].As<T>();
        T strike = (int)option.Right * option.Strike;
        T scale = (int)option.Right / meanSurvival;
        for (var i = 0; i < payoffs.Length; i++)
        {
            var survival = meanSurvival * weights[i];
            var leg = scale * payoffs[i];
            payoffs[i] = Elementary.AtLeast(strike - survival * leg, 0);

            // A negative shift can lift survival above 1. Such a path counts as an infinite pool, to keep parity.
            if (option.Names is { } names)
                payoffs[i] = T.Select(survival < 1, MeanOverDefaults(names, survival, leg, strike), payoffs[i]);
        }
    }

    /// <summary>The mean of (strike − share × leg)⁺ over the share of the names that survives.</summary>
    /// <remarks>
    /// The probabilities are built up by their ratios from far below the mean, and then normalised, so none underflows
    /// in a large pool. A lane that has finished adds exact zeros, so the vector's width changes no bit.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T MeanOverDefaults<T>(double names, T survival, T leg, T strike)
        where T : unmanaged, ILanes<T>
    {
        survival = Elementary.AtMost(Elementary.AtLeast(survival, MinSurvival), 1);
        var odds = (1 - survival) / survival;
        var mean = names * (1 - survival);
        var fewest = mean - 8 * T.Sqrt(mean * survival) - 8;
        var defaults = Elementary.AtLeast(fewest + RoundingShift - RoundingShift, 0);
        var legPerName = leg / names;

        T weight = 1;
        T totalWeight = 0;
        T sum = 0;
        do
        {
            var survivors = names - defaults;
            totalWeight += weight;
            sum = T.Fma(weight, Elementary.AtLeast(strike - survivors * legPerName, 0), sum);
            defaults += 1;
            weight *= odds * survivors / defaults;
            weight &= weight > Negligible * totalWeight;
        }
        while (T.Any(weight > 0));

        return sum / totalWeight;
    }
}
