using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Paths.Schemes;
using static CreditCluster.Numerics.Functions.Elementary;

namespace CreditCluster.Pricing.Models.SquareRoot;

/// <summary>
/// A square-root diffusion y with piecewise constant parameters and jumps. As a survival curve it is E[exp(−∫y)].
/// </summary>
/// <param name="knots">The times at which the parameters change, in increasing order.</param>
/// <param name="regimes">The parameters between the knots: one more than there are knots.</param>
internal sealed class SquareRootProcess(
    double initial, double[] knots, SquareRootDiffusion[] regimes, ExponentialJumps jumps)
    : SurvivalCurve
{
    public double Initial => initial;

    public ExponentialJumps Jumps => jumps;

    public double[] Knots => knots;

    public SquareRootDiffusion[] Regimes => regimes;

    /// <summary>The parameters in force just after the time.</summary>
    public SquareRootDiffusion After(double time) => regimes[RegimeAfter(time)];

    /// <summary>
    /// Today, or the first time before <paramref name="horizon"/>, from which 2κμ &lt; ν², so that y can reach zero;
    /// null if Feller's condition holds throughout.
    /// </summary>
    public double? FellerFailsFrom(double horizon)
    {
        var first = Array.FindIndex(regimes, regime => regime.FellerMargin < 0);
        return first == 0 || (first > 0 && StartOf(first, 0) < horizon) ? StartOf(first, 0) : null;
    }

    /// <summary>
    /// The first time before <paramref name="horizon"/> at which a drift or a fall of the offset can push the level
    /// below zero; null if there is none.
    /// </summary>
    public double? NegativeFrom(double horizon)
    {
        const double Rounding = 1e-12;
        for (var regime = 0; regime < regimes.Length && (regime == 0 || knots[regime - 1] < horizon); regime++)
        {
            var rise = regimes[regime].Offset - (regime == 0 ? -initial : regimes[regime - 1].Offset);
            if (Math.Min(rise, regimes[regime].Inflow) < -Rounding)
                return StartOf(regime, 0);
        }

        return null;
    }

    /// <summary>The spans of constant parameters from a time back to today.</summary>
    public (SquareRootDiffusion Diffusion, double Length)[] RegimesBackFrom(double time)
    {
        var spans = new (SquareRootDiffusion, double)[time > 0 ? RegimeBefore(time) + 1 : 0];
        for (var regime = spans.Length - 1; regime >= 0; regime--)
        {
            var start = StartOf(regime, 0);
            spans[^(regime + 1)] = (regimes[regime], time - start);
            time = start;
        }

        return spans;
    }

    /// <summary>The solutions of the Riccati equations over <see cref="RegimesBackFrom"/>.</summary>
    public RiccatiFlow[] FlowsBackFrom(double time)
    {
        var spans = RegimesBackFrom(time);
        var flows = new RiccatiFlow[spans.Length];
        for (var i = 0; i < flows.Length; i++)
            flows[i] = new RiccatiFlow(spans[i].Diffusion, jumps, spans[i].Length);

        return flows;
    }

    /// <summary>The hazard rate of E[exp(−∫y)] at a time.</summary>
    public double Hazard(double time) => RiccatiFlow.Mean(FlowsBackFrom(time), initial);

    /// <summary>E[exp(−u y(to) − v∫y) | y(from)] = exp(A − B y(from)), for u, v ≥ 0.</summary>
    /// <remarks>
    /// The regimes are solved backwards in time: each regime's B is the next one's u, and the A's add.
    /// </remarks>
    public ExponentialAffine Transform(double from, double to, double u = 0, double v = 1)
    {
        var transform = new ExponentialAffine(0, u);
        for (var regime = RegimeBefore(to); to > from; regime--)
        {
            var start = StartOf(regime, from);
            var piece = Solve(regimes[regime], to - start, transform.B, v);
            transform = new ExponentialAffine(transform.A + piece.A, piece.B);
            to = start;
        }

        return transform;
    }

    /// <summary>
    /// A level that a weighted sum of y and ∫y at a time falls below with a probability under 10⁻¹¹, by Chernoff's
    /// bound.
    /// </summary>
    public double LowerBound(double time, double stateWeight, double integralWeight)
    {
        const double LogTail = -25.4;
        var bound = 0.0;
        for (var s = 1.0; s < 1e12; s *= 2)
        {
            var logTransform = Transform(0, time, s * stateWeight, s * integralWeight).LogAt(initial);
            bound = Math.Max(bound, (LogTail - logTransform) / s);
        }

        return bound;
    }

    /// <summary>The index of the regime in force just before the time.</summary>
    public int RegimeBefore(double time)
    {
        var found = knots.AsSpan().BinarySearch(time);
        return found >= 0 ? found : ~found;
    }

    /// <summary>The time at which a regime starts, or <paramref name="earliest"/> if that is later.</summary>
    public double StartOf(int regime, double earliest) => regime > 0 ? Math.Max(knots[regime - 1], earliest) : earliest;

    internal override double LogProbability(double time) => Transform(0, time).LogAt(initial);

    internal override double KnotAfter(double time)
    {
        var next = RegimeAfter(time);
        return next < knots.Length ? knots[next] : double.PositiveInfinity;
    }

    /// <summary>∫ g/(1 + k g) over [0, τ], for g = (1 − e^(−δt))/δ.</summary>
    private static double Ramp(double k, double delta, double tau, double g)
    {
        var rate = delta + k;
        if ((delta + Math.Abs(k)) * tau > 1e-3)
            return (tau - g * MeanReciprocal(k * g)) / rate;

        // The closed form cancels here. The integrand f solves f′ = 1 − p f + q f², whose series is short.
        var p = (delta + 2 * k) * tau;
        var q = k * rate * tau * tau;
        return tau * tau * (0.5 - p / 6 + (p * p + 2 * q) / 24 - p * (p * p + 8 * q) / 120);
    }

    private int RegimeAfter(double time)
    {
        var found = knots.AsSpan().BinarySearch(time);
        return found >= 0 ? found + 1 : ~found;
    }

    /// <summary>
    /// Solves the Riccati equations over one regime. In τ = T − t, B′ = v − κB − ½ν²B² from B = u, and
    /// A′ = −κμB − αγB/(1 + γB) from A = 0.
    /// </summary>
    /// <remarks>
    /// The usual solution divides by ν², by δ = √(κ² + 2vν²) and by a term that vanishes at γ = (δ − κ)/2. In the
    /// variable g = (1 − e^(−δτ))/δ, B is the ratio (u + n g)/(1 + m g), both integrals come down to
    /// <see cref="Ramp"/>, and no parameter value needs excluding.
    /// </remarks>
    private ExponentialAffine Solve(SquareRootDiffusion diffusion, double tau, double u, double v)
    {
        var kappa = diffusion.MeanReversion;
        var nu2 = diffusion.Variance;
        var gamma = jumps.Mean;

        var delta = Math.Sqrt(kappa * kappa + 2 * v * nu2);
        var deltaLessKappa = delta > 0 ? 2 * v * nu2 / (delta + kappa) : 0;
        var g = tau * MeanDecay(delta * tau);
        var n = v - (delta + kappa) * u / 2;
        var m = (u * nu2 - deltaLessKappa) / 2;
        var slope = v - kappa * u - nu2 * u * u / 2;

        var diffusionPart = u * tau + slope * Ramp(m, delta, tau, g);
        var scale = 1 + gamma * u;
        var jumpPart = jumps.Occur
            ? gamma / scale * (u * tau + slope / scale * Ramp((m + gamma * n) / scale, delta, tau, g))
            : 0;
        var b = (u + n * g) / (1 + m * g);
        var a = diffusion.Offset * (u + v * tau - b) - diffusion.Inflow * diffusionPart - jumps.Rate * jumpPart;
        return new ExponentialAffine(a, b);
    }
}
