using CreditCluster.Numerics;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Simulation.Controls;

namespace CreditCluster.Pricing.Models;

/// <summary>Dynamics whose intensity is the state plus a function of time.</summary>
internal abstract class IntensityDynamics : AffineDynamics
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

    public sealed override IEnumerable<IControl> StateControls(double date) =>
        FollowsTransform(date) && Tilts.Of(LawAt(date)) is { } tilts ? [tilts] : [];

    public sealed override IEnumerable<IControl> LegControls(double date) =>
        FollowsTransform(date) ? [new SquaredWeight(Elementary.Exp(LogScaledSurvival(date, 2) - 2 * Survival.LogProbability(date)))] : [];

    /// <summary>Whether the closed forms are the means of its paths up to that date.</summary>
    protected virtual bool FollowsTransform(double date) => true;
}
