using CreditCluster.Numerics.Algebra;
using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Models.Jcir;

/// <summary>
/// A shift ψ with one value for each quote's maturity, flat outside the maturities, and bootstrapped so that each quote
/// is repriced.
/// </summary>
internal sealed class PiecewiseShift : IntensityShift
{
    private const int MaxIterations = 60;

    private readonly double[] maturities;
    private readonly bool isLinear;

    /// <summary>∫ψ up to each maturity.</summary>
    private readonly double[] integrals;

    /// <summary>Bootstraps the shift, one quote after another.</summary>
    /// <param name="survival">The unshifted survival probabilities at the grid's nodes.</param>
    /// <param name="isLinear">
    /// True if ψ is interpolated linearly between maturities; false if each value holds up to its maturity.
    /// </param>
    public PiecewiseShift(SurvivalCurve unshifted, QuoteGrid grid, ReadOnlySpan<double> survival, bool isLinear)
    {
        Unshifted = unshifted;
        maturities = grid.Maturities;
        this.isLinear = isLinear;
        Values = new double[maturities.Length];
        integrals = new double[maturities.Length];
        Shifted = new ShiftedCurve(this);
        var shifted = survival.ToArray();
        for (var quote = 0; quote < maturities.Length; quote++)
            Solve(quote, grid, shifted);
    }

    /// <summary>The shift at each maturity; NaN from the first quote that no shift reprices.</summary>
    public double[] Values { get; }

    public override SurvivalCurve Unshifted { get; }

    public override SurvivalCurve Shifted { get; }

    public override double LastKnot => maturities[^1];

    public override double IntegralTo(double time, double logUnshifted) => IntegralTo(time);

    public override double Before(double time)
    {
        var piece = Math.Min(PieceBefore(time), maturities.Length - 1);
        var share = isLinear && piece > 0
            ? Math.Min((time - maturities[piece - 1]) / (maturities[piece] - maturities[piece - 1]), 1)
            : 1;
        return share == 1 ? Values[piece] : double.Lerp(Values[piece - 1], Values[piece], share);
    }

    public override (double Time, double Value) Minimum(double horizon) =>
        maturities.Zip(Values).MinBy(knot => knot.Second);

    /// <summary>Sets each factor to exp(−∫ψ), where ∫ψ = known + exposure × shift.</summary>
    private static void SetFactors(double[] factors, double[] known, double[] exposures, double shift)
    {
        SpanMath.Scale(factors, -1, known);
        SpanMath.AddScaled(factors, -shift, exposures);
        SpanMath.Exp(factors);
    }

    /// <summary>The index of the first maturity at or after the time.</summary>
    private int PieceBefore(double time)
    {
        var found = maturities.AsSpan().BinarySearch(time);
        return found >= 0 ? found : ~found;
    }

    private double IntegralTo(double time)
    {
        var last = maturities.Length - 1;
        var piece = PieceBefore(time);
        var (known, exposure) = piece > last ? (integrals[last], time - maturities[last]) : Integral(piece, time);
        return known + exposure * Values[Math.Min(piece, last)];
    }

    /// <summary>∫ψ from today to a time within a piece, as Known + Exposure × the piece's own value.</summary>
    private (double Known, double Exposure) Integral(int piece, double time)
    {
        if (piece == 0)
            return (0, time);

        var elapsed = time - maturities[piece - 1];
        var exposure = isLinear ? elapsed * elapsed / (2 * (maturities[piece] - maturities[piece - 1])) : elapsed;
        return (integrals[piece - 1] + Values[piece - 1] * (elapsed - exposure), exposure);
    }

    /// <summary>
    /// Solves for one quote's value of the shift, by Newton's method on the CDS's value to the protection buyer, which
    /// rises with the shift.
    /// </summary>
    /// <param name="survival">
    /// Survival probabilities at the grid's nodes: shifted up to the previous maturity on entry, and up to this quote's
    /// on return.
    /// </param>
    private void Solve(int quote, QuoteGrid grid, double[] survival)
    {
        var weights = grid.BuyersWeights(quote);
        var first = quote == 0 ? 0 : grid.BuyersWeights(quote - 1).Length;
        var earlierNodesValue = SpanMath.Dot(weights[..first], survival);
        var known = new double[weights.Length - first];
        var exposures = new double[known.Length];
        for (var i = 0; i < known.Length; i++)
            (known[i], exposures[i]) = Integral(quote, grid.Times[first + i]);

        var factors = new double[known.Length];
        var shift = 0.0;
        for (var iteration = 0; double.IsFinite(shift); iteration++)
        {
            SetFactors(factors, known, exposures, shift);
            var value = earlierNodesValue;
            var slope = 0.0;
            for (var i = 0; i < factors.Length; i++)
            {
                var term = weights[first + i] * survival[first + i] * factors[i];
                value += term;
                slope -= exposures[i] * term;
            }

            var step = Math.Max(-value / slope, -1 - Math.Abs(shift) / 2);
            shift = iteration < MaxIterations ? shift + step : double.NaN;
            if (Math.Abs(step) < 1e-9)
                break;
        }

        Values[quote] = double.IsFinite(shift) ? shift : double.NaN;
        SetFactors(factors, known, exposures, Values[quote]);
        for (var i = 0; i < factors.Length; i++)
        {
            integrals[quote] = known[i] + exposures[i] * Values[quote];
            survival[first + i] *= factors[i];
        }
    }

    /// <summary>The unshifted survival curve times exp(−∫ψ).</summary>
    private sealed class ShiftedCurve(PiecewiseShift shift) : SurvivalCurve
    {
        internal override double LogProbability(double time) =>
            shift.Unshifted.LogProbability(time) - shift.IntegralTo(time);

        internal override double KnotAfter(double time)
        {
            var next = shift.PieceBefore(Math.BitIncrement(time));
            var own = next < shift.maturities.Length ? shift.maturities[next] : double.PositiveInfinity;
            return Math.Min(own, shift.Unshifted.KnotAfter(time));
        }
    }
}
