using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Models;

/// <summary>Dynamics whose intensity is the state plus a function of time.</summary>
internal abstract class IntensityDynamics : Dynamics
{
    /// <summary>The code of the warning that the intensity can be negative.</summary>
    protected const string NegativeIntensity = "negativeIntensity";

    /// <summary>The state today.</summary>
    public abstract double Initial { get; }

    public abstract Motion MotionAfter(double time);

    /// <summary>ln E[exp(−∫y)] from today, for the state y.</summary>
    public abstract double LogMeanWeight(double time);

    public abstract StateLaw LawAt(double time);

    public sealed override double MeanState(double time) => LawAt(time).Mean;

    public sealed override double Value(Option option, DiscountCurve discount) => Jamshidian.Value(option, this, discount);
}
