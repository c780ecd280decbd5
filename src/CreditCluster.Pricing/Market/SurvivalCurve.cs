using CreditCluster.Numerics;

namespace CreditCluster.Pricing.Market;

/// <summary>The probability of no default up to each time.</summary>
public abstract class SurvivalCurve
{
    public double Probability(double time) => Elementary.Exp(LogProbability(time));

    internal abstract double LogProbability(double time);

    /// <summary>The first time later than <paramref name="time"/> at which the curve is not smooth, or infinity.</summary>
    internal abstract double KnotAfter(double time);
}

/// <summary>Survival under a hazard rate that is flat between knots.</summary>
public sealed class HazardCurve(Steps hazard) : SurvivalCurve
{
    public Steps Hazard => hazard;

    internal override double LogProbability(double time) => -hazard.Integral(time);

    internal override double KnotAfter(double time) => hazard.KnotAfter(time);
}
