using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Modelling;

/// <summary>Affine dynamics whose intensity is the state y plus a deterministic function of time.</summary>
internal abstract class IntensityDynamics : AffineDynamics
{
    /// <summary>The code of the warning that the intensity can be negative.</summary>
    protected const string NegativeIntensity = "negativeIntensity";

    /// <summary>The state today.</summary>
    public abstract double InitialState { get; }

    public sealed override (double Rate, double Mean) Jumps =>
        (CoefficientsAfter(0).Jumps.Rate, CoefficientsAfter(0).Jumps.Mean);

    private double MeanJump => HasJumps ? Jumps.Mean : 0;

    /// <summary>The coefficients of the state's SDE just after <paramref name="time"/>.</summary>
    public abstract SdeCoefficients CoefficientsAfter(double time);

    /// <summary>ln E[exp(−∫y)] from today, for the state y.</summary>
    public abstract double LogMeanWeight(double time);

    /// <summary>E[exp(−scale × ∫y)] between two times, as a function of the state y at the first.</summary>
    public virtual ExponentialAffine IntegralTransform(double from, double to, double scale) =>
        throw new NotSupportedException("These dynamics have no transform of the state's integral.");

    /// <summary>The distribution of the state at a time, with each path weighted by its survival probability.</summary>
    public abstract StateDistribution DistributionAt(double time);

    /// <summary>Survival to each of some increasing times, none of which is before the date.</summary>
    public virtual SurvivalAfter SurvivalAfter(double date, double[] times)
    {
        var logSurvival = Survival.LogProbability(date);
        var conditional = Array.ConvertAll(times, time => ConditionalSurvival(date, time));
        return new SurvivalAfter(
            Array.ConvertAll(times, Survival.Probability),
            Array.ConvertAll(conditional, each => Elementary.Exp(logSurvival + each.A)),
            Array.ConvertAll(conditional, each => each.B));
    }

    public sealed override double MeanState(double time) => DistributionAt(time).Mean;

    public sealed override double Value(EuropeanOption option, DiscountCurve discount) =>
        Jamshidian.Value(option, this, discount);

    public sealed override IEnumerable<IControlVariate> StateControls(double date, int pilotPaths)
    {
        if (!PathsMatchClosedForms(date))
            return [FirstMomentsAt(date)];

        return StateOptionControls.Of(DistributionAt(date), MeanJump, pilotPaths) is { } controls ? [controls] : [];
    }

    /// <summary>The control variates for a payoff that is nearly linear in the state on this date.</summary>
    public IEnumerable<IControlVariate> LinearStateControls(double date)
    {
        if (!PathsMatchClosedForms(date))
            return [FirstMomentsAt(date)];

        return StateOptionControls.WithoutOptions(DistributionAt(date), MeanJump) is { } controls ? [controls] : [];
    }

    public sealed override IEnumerable<IControlVariate> LegControls(double date)
    {
        if (!PathsMatchClosedForms(date))
            return [FirstMomentsAt(date)];

        var meanSquaredWeight = Elementary.Exp(LogScaledSurvival(date, 2) - 2 * Survival.LogProbability(date));
        return [new SquaredWeightControl(meanSquaredWeight)];
    }

    /// <summary>Solves the linear equation of the unweighted mean state, from knot to knot.</summary>
    private FirstMomentControls FirstMomentsAt(double date)
    {
        var state = InitialState;
        var integral = 0.0;
        var from = 0.0;
        foreach (var to in Knots.Where(knot => knot > 0 && knot < date).Order().Append(date))
        {
            var coefficients = CoefficientsAfter(from);
            var length = to - from;
            var decay = coefficients.MeanReversion * length;
            var drift = coefficients.Drift(state + coefficients.Offset) + Jumps.Rate * Jumps.Mean;
            integral += length * (state + drift * length * (Elementary.MeanDecay(decay) - Elementary.RampDecay(decay)));
            state += drift * length * Elementary.MeanDecay(decay);
            from = to;
        }

        return new FirstMomentControls(state, -integral - LogMeanWeight(date));
    }
}
