using static CreditCluster.Numerics.Elementary;

namespace CreditCluster.Pricing.Models.Jcir;

/// <summary>E[exp(−u y(T) − v∫y) | y(t)] = exp(A − B y(t)), for u, v ≥ 0.</summary>
/// <remarks>
/// In τ = T − t, B′ = v − κB − ½ν²B² from B = u, and A′ = −κμB − αγB/(1 + γB) from A = 0. The usual solution divides by ν², by
/// δ = √(κ² + 2vν²) and by a term that vanishes at γ = (δ − κ)/2. In the variable g = (1 − e^(−δτ))/δ, B is the ratio
/// (u + n g)/(1 + m g), both integrals come down to <see cref="Ramp"/>, and no parameter value needs excluding.
/// </remarks>
internal sealed class JcirTransform(JcirModel model)
{
    private readonly double[] knots = model.Knots();

    /// <summary>Goes backwards through the parameters' steps: each one's B is the next one's u, and the A's add.</summary>
    public Affine Between(double from, double to, double u = 0, double v = 1)
    {
        var transform = new Affine(0, u);
        var found = knots.AsSpan().BinarySearch(to);
        for (var knot = (found >= 0 ? found : ~found) - 1; to > from; knot--)
        {
            var start = knot >= 0 ? Math.Max(knots[knot], from) : from;
            var piece = Solve(model.DiffusionAfter(start), to - start, transform.B, v);
            transform = new Affine(transform.A + piece.A, piece.B);
            to = start;
        }

        return transform;
    }

    /// <summary>∫ g/(1 + k g) over [0, τ].</summary>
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

    private Affine Solve(SquareRootDiffusion diffusion, double tau, double u, double v)
    {
        var kappa = diffusion.MeanReversion;
        var nu2 = diffusion.Variance;
        var gamma = model.JumpMean;

        var delta = Math.Sqrt(kappa * kappa + 2 * v * nu2);
        var deltaLessKappa = delta > 0 ? 2 * v * nu2 / (delta + kappa) : 0;
        var g = tau * MeanDecay(delta * tau);
        var n = v - (delta + kappa) * u / 2;
        var m = (u * nu2 - deltaLessKappa) / 2;
        var slope = v - kappa * u - nu2 * u * u / 2;

        var diffusionPart = u * tau + slope * Ramp(m, delta, tau, g);
        var scale = 1 + gamma * u;
        var jumpPart = gamma / scale * (u * tau + slope / scale * Ramp((m + gamma * n) / scale, delta, tau, g));
        return new Affine(-diffusion.Inflow * diffusionPart - model.JumpRate * jumpPart, (u + n * g) / (1 + m * g));
    }
}
