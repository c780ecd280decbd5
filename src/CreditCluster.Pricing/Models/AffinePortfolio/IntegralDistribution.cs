using System.Numerics;
using CreditCluster.Numerics.Algebra;
using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Models.SquareRoot;

namespace CreditCluster.Pricing.Models.AffinePortfolio;

/// <summary>
/// Quadrature rules for the distribution of Z = ∫X up to a time, for a square-root process X with jumps and constant
/// parameters.
/// </summary>
/// <remarks>
/// The density of Z may be a spike, or have an atom. But the functions integrated against it are smooth, so only the
/// frequencies that the issuers' defaults can resolve matter. These frequencies are inverted by FFT, under a filter
/// that falls off like the normal distribution, and with damping that keeps a long tail from wrapping round. The fine
/// grid is then condensed onto a few Chebyshev nodes.
/// <para>
/// The defaults resolve high frequencies only where Z is small. So the range of Z is covered by smooth windows that add
/// up to 1, each several times as long as the one below it, and each is inverted with the bandwidth that it needs.
/// </para>
/// </remarks>
internal sealed class IntegralDistribution
{
    /// <summary>The value of Z beyond which every issuer has defaulted.</summary>
    private const double MaxIntegral = 25;

    /// <summary>
    /// The bandwidth for each issuer: with n issuers, the probability of no default falls like exp(−nZ).
    /// </summary>
    private const double BandwidthPerIssuer = 100;

    /// <summary>
    /// The damping exponent over the range of Z. The period is twice the range, so what wraps round is e^(−23).
    /// </summary>
    private const double Damping = 11.5;

    /// <summary>The ratio of a window's range to that of the window below it.</summary>
    private const double WindowRatio = 4;

    /// <summary>
    /// A window falls like the normal distribution, to ½ in the middle of its range. The ends of the range are this
    /// many standard deviations from there.
    /// </summary>
    private const double WindowDeviations = 7;

    /// <summary>The bandwidth that resolves a bell curve to about 10⁻¹⁰, times its standard deviation.</summary>
    private const double BandwidthTimesDeviation = 36;

    /// <summary>No window is inverted that has less probability than this in its range.</summary>
    private const double NegligibleMass = 1e-15;

    /// <summary>The exponent with which Chernoff's bound is tried on a range.</summary>
    private const double ChernoffExponent = 30;

    /// <summary>The logarithm of the transform at which that bound is <see cref="NegligibleMass"/>.</summary>
    private static readonly double MinLogTransform = Elementary.Log(NegligibleMass) - ChernoffExponent;

    private readonly SquareRootProcess process;
    private readonly double time;
    private readonly int issuers;
    private readonly double upperBound;
    private readonly ChebyshevNodes nodes;

    public IntegralDistribution(SquareRootProcess process, double time, int issuers)
    {
        this.process = process;
        this.time = time;
        this.issuers = Math.Max(issuers, 20);

        var diffusion = process.After(0);
        var jumps = process.Jumps;
        var exposure = time * Elementary.MeanDecay(diffusion.MeanReversion * time);
        var mean = exposure * (process.Initial + time * (diffusion.Inflow + jumps.Rate * jumps.Mean));
        var tail = exposure * ((jumps.Occur ? jumps.Mean : 0) + diffusion.Variance * time / 2);
        upperBound = Math.Min(2 * mean + 25 * tail + 8 * Math.Sqrt(mean * tail) + 2.0 / this.issuers, MaxIntegral);
        nodes = new ChebyshevNodes(PieceBounds());
    }

    /// <summary>The values of Z at which the rules evaluate a function.</summary>
    public double[] Nodes => nodes.Times;

    /// <summary>The probability weight of each node. The weights sum to 1.</summary>
    public double[] Weights()
    {
        var weights = Invert(new IntegralTransform(process, time, isWeightedByLevel: false));
        weights[^1] += 1 - weights.Sum();
        return weights;
    }

    /// <summary>The weight of each node when every path is weighted by its final value of X.</summary>
    public double[] LevelWeights() => Invert(new IntegralTransform(process, time, isWeightedByLevel: true));

    /// <summary>At each point, a function that falls smoothly from 1 at 0 to 0 at the end of a range.</summary>
    private static double[] Fall(double[] points, double range)
    {
        var shares = new double[points.Length];
        for (var i = 0; i < shares.Length; i++)
            shares[i] = WindowDeviations * (1 - 2 * points[i] / range);

        GaussianSpans.Cdf(shares);
        return shares;
    }

    /// <summary>The filtered distribution of Z up to the end of a range, as masses on a fine grid.</summary>
    private static (double[] Points, double[] Masses) Masses(
        IntegralTransform transform, double range, double bandwidth)
    {
        var period = 2 * range;
        var damping = Damping / range;
        var spectrum = new Complex[BitOperations.RoundUpToPowerOf2((uint)(bandwidth * period / Math.PI))];
        var frequencies = new double[(int)Math.Ceiling(bandwidth * period / (2 * Math.PI))];
        for (var k = 0; k < frequencies.Length; k++)
            frequencies[k] = 2 * Math.PI * k / period;

        var filter = Fall(frequencies, bandwidth);
        var values = transform.At(damping, frequencies);
        for (var k = 0; k < filter.Length; k++)
            spectrum[k] = (k == 0 ? 1 : 2) * filter[k] * values[k];

        InverseFourier.Transform(spectrum);

        // The filter spreads a little of the mass below 0.
        var spacing = period / spectrum.Length;
        var pointsBelowZero = (int)(110 / bandwidth / spacing);
        var points = new double[pointsBelowZero + spectrum.Length / 2];
        var masses = new double[points.Length];
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = (i - pointsBelowZero) * spacing;
            masses[i] = damping * points[i];
        }

        SpanMath.Exp(masses);
        for (var i = 0; i < masses.Length; i++)
            masses[i] *= spectrum[(i - pointsBelowZero) & (spectrum.Length - 1)].Real / spectrum.Length;

        return (points, masses);
    }

    /// <summary>
    /// The bounds of pieces of Z over which the defaulted fraction p moves by a few of its standard deviations,
    /// √(p(1 − p)/n).
    /// </summary>
    private IEnumerable<double> PieceBounds()
    {
        var step = 2.5 / Math.Sqrt(issuers);
        var z = 0.0;
        while (z < upperBound - step * step / 8)
        {
            yield return z;
            z += Math.Min(step * Math.Sqrt(Elementary.Exp(z) - 1) + step * step / 4, 2);
        }

        yield return upperBound;
    }

    /// <summary>Inverts a Laplace transform in Z into weights on the nodes.</summary>
    private double[] Invert(IntegralTransform transform)
    {
        var weights = new double[Nodes.Length];
        var isLowest = false;
        for (var range = upperBound; !isLowest; range /= WindowRatio)
        {
            // The probability that Z is in the range is at most e^(v × range) E[e^(−vZ)], for any v > 0.
            if (process.Transform(0, time, v: ChernoffExponent / range).LogAt(process.Initial) < MinLogTransform)
                break;

            var bandwidth = BandwidthAbove(range / WindowRatio);
            isLowest = 2 * bandwidth > BandwidthPerIssuer * issuers;
            var (points, masses) = Masses(transform, range, isLowest ? BandwidthPerIssuer * issuers : bandwidth);
            var upper = range < upperBound ? Fall(points, range) : null;
            var lower = isLowest ? null : Fall(points, range / WindowRatio);

            // Below 0 the nodes extrapolate, and only the lowest window has weight.
            for (var i = 0; i < masses.Length; i++)
            {
                if (isLowest || points[i] >= 0)
                    nodes.AddTerm(points[i], masses[i] * ((upper?[i] ?? 1) - (lower?[i] ?? 0)), weights);
            }
        }

        return weights;
    }

    /// <summary>The bandwidth of a window that rises over a range.</summary>
    /// <remarks>
    /// As a function of Z, the probability of a number of defaults is a bell curve whose variance is at least Z/n. The
    /// window has little weight in the first quarter of the range.
    /// </remarks>
    private double BandwidthAbove(double range)
    {
        var steepness = 2 * WindowDeviations / range;
        return BandwidthTimesDeviation * Math.Sqrt(issuers / (range / 4) + steepness * steepness);
    }
}
