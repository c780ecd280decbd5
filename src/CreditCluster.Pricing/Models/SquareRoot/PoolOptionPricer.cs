using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Models.SquareRoot;

/// <summary>
/// Values options of one expiry on a pool whose intensity is a shifted square-root process. The receiver is exercised
/// only on a bounded set of paths, so it is integrated, and the payer follows by parity.
/// </summary>
internal sealed class PoolOptionPricer(
    SquareRootProcess process, IntensityDynamics dynamics, DiscountCurve discount, double expiry, int? names)
{
    /// <summary>A smaller time value may be the integration's error, and is reported as 0.</summary>
    private const double Resolution = 1e-9;

    /// <summary>The greatest E[(Z − 1)⁺] at which a finite pool's survival Z still counts as a probability.</summary>
    private const double MaxExcessSurvival = 1e-6;

    private readonly double shiftIntegral = process.LogProbability(expiry) - dynamics.Survival.LogProbability(expiry);

    /// <summary>Each option's present value above that of exercising it whatever happens, or never.</summary>
    /// <exception cref="PricingException">An integral does not converge.</exception>
    public double[] TimeValues(PoolOption[] options)
    {
        // A receiver whose strike is not positive is always exercised.
        int[] uncertain = [.. Enumerable.Range(0, options.Length).Where(i => options[i].Strike > 0)];
        var survivors = uncertain
            .Select(i => options[i].Survivor)
            .Distinct()
            .ToDictionary(leg => leg, SurvivorValueOf);
        var receivers = Receivers([.. uncertain.Select(i => (survivors[options[i].Survivor], options[i].Strike))]);

        var timeValues = new double[options.Length];
        foreach (var (i, receiver) in uncertain.Zip(receivers))
        {
            var timeValue = receiver + Math.Min(options[i].PayersForward, 0);
            timeValues[i] = timeValue < Resolution ? 0 : timeValue;
        }

        return timeValues;
    }

    /// <summary>An option's present value.</summary>
    /// <exception cref="PricingException">An integral does not converge, or the pool has no distribution.</exception>
    public double Value(PoolOption option)
    {
        RequireDefaultDistribution();
        return TimeValues([option])[0] + Math.Max((int)option.Right * option.PayersForward, 0);
    }

    /// <summary>Checks that a finite pool's number of defaults has a distribution on almost every path.</summary>
    /// <exception cref="PricingException">The intensity's integral can be negative.</exception>
    public void RequireDefaultDistribution()
    {
        if (names is not null && ExcessSurvivalBound() > MaxExcessSurvival)
        {
            throw new PricingException(
                "negativeIntensity",
                "the model's shift is so negative before expiry that a name's survival probability can exceed 1, " +
                "which the closed form for a finite pool does not allow; lower the model's intensity, " +
                "or use \"monteCarlo\"");
        }
    }

    private double[] Receivers((SurvivorValue Survivor, double Strike)[] options)
    {
        if (names is { } count)
            return new FinitePool(process, expiry, shiftIntegral, count).Receivers(options);

        var pool = new InfinitePool(process, expiry, shiftIntegral);
        return Array.ConvertAll(options, option => pool.Receiver(option.Survivor, option.Strike));
    }

    private SurvivorValue SurvivorValueOf(Leg leg)
    {
        var survival = dynamics.Survival.Probability(expiry);
        var terms = new ConditionalLeg(leg, expiry, dynamics, discount).Terms();
        return new SurvivorValue([.. terms.Select(term => term with { Coefficient = term.Coefficient / survival })]);
    }

    /// <summary>A bound on E[(Z − 1)⁺], from (Z − 1)⁺ ≤ Zˢ/s for every s ≥ 1.</summary>
    private double ExcessSurvivalBound() => Enumerable.Range(0, 30)
        .Select(doublings => Math.ScaleB(1, doublings))
        .Min(s => Elementary.Exp(dynamics.LogScaledSurvival(expiry, s)) / s);
}
