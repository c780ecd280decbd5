using CreditCluster.Numerics.Algebra;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;
using static System.FormattableString;

namespace CreditCluster.Pricing.Models.SquareRoot;

/// <summary>
/// The intensity λ = y + ψ(t) for a square-root process y. The shift ψ need not be formed: exp(−∫ψ) is the ratio of the
/// survival curve to E[exp(−∫y)].
/// </summary>
internal class SquareRootDynamics(SquareRootProcess process, SurvivalCurve survival) : IntensityDynamics
{
    public override SurvivalCurve Survival => survival;

    public override IEnumerable<double> Knots => process.Knots;

    public override double InitialState => process.Initial;

    protected SquareRootProcess Process => process;

    public override bool TakesNormals(Scheme scheme) => scheme != Scheme.Exact;

    public override SdeCoefficients CoefficientsAfter(double time)
    {
        var regime = process.After(time);
        return new SdeCoefficients(
            regime.MeanReversion, regime.Inflow, FixedVariance: 0, regime.Variance, regime.Offset, process.Jumps);
    }

    public override double LogMeanWeight(double time) => process.LogProbability(time);

    public override ExponentialAffine IntegralTransform(double from, double to, double scale) =>
        process.Transform(from, to, u: 0, v: scale);

    public override double KnotAfter(double time) => Math.Min(survival.KnotAfter(time), process.KnotAfter(time));

    public override ExponentialAffine ConditionalSurvival(double from, double to)
    {
        var own = process.Transform(from, to);
        return own with { A = own.A - (ShiftIntegral(to) - ShiftIntegral(from)) };
    }

    public override SurvivalAfter SurvivalAfter(double date, double[] times)
    {
        var logAtDate = process.LogProbability(date);
        var today = SquareRootTransforms.LogProbabilities(process, times);
        var (coefficients, rates) = SquareRootTransforms.Of(process, date, times);
        var shift = Shift;
        for (var i = 0; i < times.Length; i++)
        {
            var shiftIntegral = shift?.IntegralTo(times[i], logUnshifted: today[i])
                ?? (survival == process ? 0 : today[i] - survival.LogProbability(times[i]));
            today[i] -= shiftIntegral;
            coefficients[i] += logAtDate - shiftIntegral;
        }

        SpanMath.Exp(today);
        SpanMath.Exp(coefficients);
        return new SurvivalAfter(today, coefficients, rates);
    }

    /// <remarks>
    /// The transform is not defined for a negative scale, which arises only when a recovery is bumped above 1.
    /// </remarks>
    public override double LogScaledSurvival(double time, double scale) => scale < 0
        ? -LogScaledSurvival(time, -scale)
        : process.Transform(0, time, u: 0, v: scale).LogAt(process.Initial) - scale * ShiftIntegral(time);

    public override StateDistribution DistributionAt(double time) => new SquareRootDistribution(process, time);

    public override IFactor PreparePaths(TimeGrid timeGrid, Scheme scheme) =>
        new SquareRootFactor(process, timeGrid, scheme);

    public override IEnumerable<Warning> StepWarnings(double step)
    {
        // The trapezoid rule overstates the integral of a decaying level by the fraction (κh)²/12: 0.05% at this κh.
        const double CoarseDecay = 0.08;
        var decay = process.Knots.Prepend(0).Max(time => process.After(time).MeanReversion) * step;
        if (decay > CoarseDecay)
        {
            yield return new Warning(
                "coarseStep",
                Invariant($"meanReversion / stepsPerYear is {decay:G3}, ")
                + "so the bias of the time step may exceed the standard error");
        }
    }

    public override bool PathsMatchClosedForms(double date) => process.NegativeFrom(date) is null;

    /// <summary>∫ψ from today to the time.</summary>
    private double ShiftIntegral(double time) =>
        survival == process ? 0 : process.LogProbability(time) - survival.LogProbability(time);
}
