using CreditCluster.Pricing.Curves;

namespace CreditCluster.Pricing.Modelling;

/// <summary>The deterministic shift ψ of an intensity λ = y + ψ(t).</summary>
internal abstract class IntensityShift
{
    /// <summary>
    /// A ten-thousandth of a basis point: the residue that a calibration leaves in a shift constrained to zero.
    /// </summary>
    private const double Tolerance = 1e-8;

    /// <summary>The model's survival curve without the shift.</summary>
    public abstract SurvivalCurve Unshifted { get; }

    /// <summary>The model's survival curve with the shift.</summary>
    public abstract SurvivalCurve Shifted { get; }

    /// <summary>The time at which the market's curve ends; 0 for a flat curve.</summary>
    public abstract double LastKnot { get; }

    /// <summary>∫ψ from today to a time.</summary>
    /// <param name="logUnshifted">The logarithm of <see cref="Unshifted"/> at that time.</param>
    public virtual double IntegralTo(double time, double logUnshifted) => logUnshifted - Shifted.LogProbability(time);

    /// <summary>The value of ψ just before <paramref name="time"/>.</summary>
    public abstract double Before(double time);

    /// <summary>
    /// The minimum of ψ and its time, over the whole of the market's curve and at least up to
    /// <paramref name="horizon"/>.
    /// </summary>
    public abstract (double Time, double Value) Minimum(double horizon);

    /// <summary>The <see cref="Minimum"/> if it is negative by more than a calibration's residue; else null.</summary>
    public (double Time, double Value)? NegativeMinimum(double horizon) =>
        Minimum(horizon) is { Value: < -Tolerance } lowest ? lowest : null;
}
