using CreditCluster.Numerics;

namespace CreditCluster.Pricing.Market;

/// <summary>The probability of no default up to each time.</summary>
public abstract class SurvivalCurve
{
    public double Probability(double time) => Elementary.Exp(LogProbability(time));

    /// <summary>One less that, with all its digits however small it is.</summary>
    internal double DefaultProbability(double time) => -LogProbability(time) is var hazard && hazard < 1
        ? hazard * Elementary.MeanDecay(hazard)
        : 1 - Probability(time);

    internal abstract double LogProbability(double time);

    /// <summary>The first time later than <paramref name="time"/> at which the curve is not smooth, or infinity.</summary>
    internal abstract double KnotAfter(double time);

    /// <summary>ln(1 − p), with all its digits for a small p, and finite for any.</summary>
    private protected static double LogOfComplement(double chance)
    {
        chance = Math.Min(chance, 1 - 1e-16);
        return -chance * Elementary.MeanReciprocal(-chance);
    }
}

/// <summary>Survival under a hazard rate that is flat between knots.</summary>
public sealed class HazardCurve(Steps hazard) : SurvivalCurve
{
    public Steps Hazard => hazard;

    /// <summary>The times at which it is told: the ends of its steps, or each of ten years for one that is flat.</summary>
    internal double[] Tenors => double.IsFinite(hazard.Pieces[^1].Until)
        ? [.. hazard.Pieces.Select(piece => piece.Until)]
        : [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

    /// <summary>For a model that takes it as the law of a default time.</summary>
    /// <exception cref="PricingException">It is none.</exception>
    internal HazardCurve NeverRising() => hazard.Pieces.Any(piece => piece.Value < 0)
        ? throw new PricingException("negativeHazard", "its curve has a negative hazard rate, and in this model survival cannot rise")
        : this;

    internal override double LogProbability(double time) => -hazard.Integral(time);

    internal override double KnotAfter(double time) => hazard.KnotAfter(time);
}
