using System.Numerics;
using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Paths.Schemes;

namespace CreditCluster.Pricing.Models.SquareRoot;

/// <summary>
/// The joint transform E[exp(−u y − v∫y)] of a square-root process without an offset, from today to one date, for one
/// complex v and any complex u.
/// </summary>
internal sealed class JointTransform(SquareRootProcess process, double time, Complex v)
{
    /// <summary>The regimes from the date back to today.</summary>
    private readonly Regime[] regimes = Array.ConvertAll(
        process.RegimesBackFrom(time), span => new Regime(span.Diffusion, process.Jumps, span.Length, v));

    /// <summary>The transform's logarithm.</summary>
    public Complex Log(Complex u)
    {
        var sum = Complex.Zero;
        foreach (ref readonly var regime in regimes.AsSpan())
            sum += regime.Solve(ref u);

        return sum - process.Initial * u;
    }

    /// <summary>The Riccati equations of <see cref="SquareRootProcess"/> over one regime.</summary>
    /// <remarks>
    /// B tends to B∞ = 2v/(δ + κ). With g = (1 − e^(−δτ))/δ and m = ½ν²(u − B∞), B − B∞ is (u − B∞) g′/(1 + m g), so
    /// each integral in A is its limit's plus one logarithm.
    /// </remarks>
    private readonly struct Regime
    {
        /// <summary>Keeps B∞ finite for a process with neither mean reversion nor volatility.</summary>
        private const double MinMeanReversion = 1e-12;

        private readonly double halfVariance;
        private readonly double inflow;
        private readonly double jumpMean;
        private readonly Complex g;
        private readonly Complex limit;
        private readonly Complex slopeAtZero;
        private readonly Complex halfSum;
        private readonly Complex jumpWeight;
        private readonly Complex limitOfA;

        public Regime(SquareRootDiffusion diffusion, ExponentialJumps jumps, double length, Complex v)
        {
            var kappa = Math.Max(diffusion.MeanReversion, MinMeanReversion);
            var delta = Sqrt(kappa * kappa + 2 * diffusion.Variance * v);
            halfVariance = diffusion.Variance / 2;
            inflow = diffusion.Inflow;
            jumpMean = jumps.Occur ? jumps.Mean : 0;
            g = length * ComplexElementary.MeanDecay(delta * length);
            halfSum = (delta + kappa) / 2;
            limit = v / halfSum;
            slopeAtZero = v;
            jumpWeight = jumps.Rate * jumpMean / (1 + jumpMean * limit);
            limitOfA = -(inflow + jumpWeight) * limit * length;
        }

        /// <summary>Returns A, and replaces u by B.</summary>
        public Complex Solve(ref Complex u)
        {
            var gap = (u - limit) * g;
            var mg = halfVariance * gap;
            var ng = (slopeAtZero - halfSum * u) * g;
            var a = limitOfA - inflow * gap * ComplexElementary.MeanReciprocal(mg);
            if (jumpMean > 0)
            {
                var inverse = 1 / (1 + jumpMean * u);
                a -= jumpWeight * gap * inverse * ComplexElementary.MeanReciprocal((mg + jumpMean * ng) * inverse);
            }

            u = (u + ng) / (1 + mg);
            return a;
        }

        /// <summary>The principal square root, in the left half-plane too.</summary>
        private static Complex Sqrt(Complex z) => z.Real >= 0
            ? ComplexElementary.Sqrt(z)
            : new Complex(0, Math.CopySign(1, z.Imaginary)) * ComplexElementary.Sqrt(-z);
    }
}
