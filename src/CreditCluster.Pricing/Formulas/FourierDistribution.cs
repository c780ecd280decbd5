using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Formulas;

/// <summary>
/// A state distribution that is known by its Laplace transform φ(u) = E[exp(−u y)], whose singularities all lie on the
/// negative real axis. Tail expectations are found by Fourier inversion.
/// </summary>
/// <remarks>
/// The expectation of Σ c·exp(−B y) over the tail beyond its root y* is (1/2πi) ∫ φ(u) e^(u y*) Σ d/(B − u) du, with
/// d = c·exp(−B y*). The contour passes left of all B for the upper tail, and right of all B for the lower tail. On a
/// vertical line the integrand oscillates and decays only like a power. So the contour is a hyperbola that leans left,
/// where the integrand decays exponentially, and the trapezoid rule needs a few dozen nodes (the "sinh-acceleration" of
/// Boyarchenko and Levendorskiĭ). The contour crosses the real axis at the saddle point, so nothing cancels however
/// small the tail is.
/// </remarks>
internal abstract class FourierDistribution : StateDistribution
{
    private const int MaxHalvings = 5;

    /// <summary>
    /// The relative change in the integral at which halving stops. Halving the step squares the trapezoid rule's error,
    /// so the error that remains is far smaller.
    /// </summary>
    private const double ConvergenceTolerance = 1e-5;

    /// <summary>The same for a contour that several payoffs share, whose errors the caller checks.</summary>
    private const double SharedTolerance = 1e-4;

    private const int MaxSharedHalvings = 2;

    /// <summary>These bisections of its logarithm locate the saddle point to a few parts in ten thousand.</summary>
    private const int SaddleBisections = 16;

    /// <summary>A saddle point this far out belongs to a tail that is narrower than the rounding error of y*.</summary>
    private const double MaxSaddleDistance = 1e13;

    /// <summary>The tail is taken as 0 if the logarithm of φ(u) e^(u y*) at the apex is below this.</summary>
    private const double MinExponent = -700;

    /// <summary>φ(u) is finite for real u above this bound, which is negative and may be infinite.</summary>
    public abstract double MinArgument { get; }

    /// <summary>ln φ(u), for a complex u in each lane.</summary>
    public abstract ComplexLanes<T> LogTransform<T>(ComplexLanes<T> u)
        where T : unmanaged, ILanes<T>;

    /// <summary>−φ′(u)/φ(u), which is the state's mean if paths are also weighted by exp(−u y).</summary>
    public abstract double TiltedMean(double u);

    public sealed override double TailExpectation(ExponentialTerm[] terms, double root, bool isAbove)
    {
        var termsAtRoot = Array.ConvertAll(terms, term => term.At(root));
        var rates = Array.ConvertAll(terms, term => term.Rate);
        return TailExpectation(new RootedPayoff(root, termsAtRoot, rates), isAbove);
    }

    /// <summary>A payoff's expectation over the tail above or below its root.</summary>
    public double TailExpectation(RootedPayoff payoff, bool isAbove)
    {
        if (ContourThroughSaddle([payoff], payoff.Root, isAbove) is not { } contour)
            return 0;

        return contour.TryIntegrate(ConvergenceTolerance, MaxHalvings)
            ? (isAbove ? 1 : -1) * contour.Integral(0).Value
            : throw FourierContour.NoConvergence();
    }

    /// <summary>
    /// The expectations of payoffs with the same rates, each over the tail below its root, from one contour. A tail
    /// that is far smaller than the others has a large relative error.
    /// </summary>
    /// <returns>Each expectation with an estimate of its error; null if no one contour suits them all.</returns>
    public (double Value, double Error)[]? LowerTails(RootedPayoff[] payoffs)
    {
        var meanRoot = 0.0;
        foreach (var payoff in payoffs)
            meanRoot += payoff.Root / payoffs.Length;

        var contour = ContourThroughSaddle(payoffs, meanRoot, isAbove: false);
        if (contour is null || !contour.TryIntegrate(SharedTolerance, MaxSharedHalvings))
            return null;

        var tails = new (double, double)[payoffs.Length];
        for (var i = 0; i < tails.Length; i++)
        {
            var (integral, error) = contour.Integral(i);
            tails[i] = (-integral, error);
        }

        return tails;
    }

    /// <summary>The contour through the saddle point of the tail beyond a root; null if that tail is empty.</summary>
    private TailContour? ContourThroughSaddle(RootedPayoff[] payoffs, double root, bool isAbove)
    {
        // The apex lies on the real axis: left of 0 for the upper tail, and right of the greatest B for the lower.
        var edge = 0.0;
        foreach (var rate in isAbove ? [] : payoffs[0].Rates)
            edge = Math.Max(edge, rate);

        var direction = isAbove ? -1 : 1;
        var maxDistance = isAbove ? Math.Min(-MinArgument, MaxSaddleDistance) : MaxSaddleDistance;

        // The slope of the integrand's logarithm. Since Σ d = 0, the sum Σ d/(B − u) falls off like the inverse square
        // of the distance from its poles.
        double Slope(double distance) => direction * (root - TiltedMean(edge + direction * distance)) - 2 / distance;

        var near = 1e-3 * Math.Min(maxDistance, 1);
        var far = 0.999 * maxDistance;
        for (var i = 0; i < SaddleBisections; i++)
        {
            var middle = Math.Sqrt(near * far);
            if (Slope(middle) < 0)
                near = middle;
            else
                far = middle;
        }

        var saddle = Math.Sqrt(near * far);
        var apex = edge + direction * saddle;
        if (saddle > MaxSaddleDistance / 2 || LogTransform(apex) + apex * root < MinExponent)
            return null;

        // The contour's scale is limited by the distance to the nearest singularity, and by the width of the saddle.
        var clearance = Math.Min(saddle, maxDistance - saddle);
        var h = clearance / 20;
        var curvature = (Slope(saddle + h) - Slope(saddle - h)) / (2 * h);
        var saddleWidth = curvature > 0 ? 3 / Math.Sqrt(curvature) : double.PositiveInfinity;
        return new TailContour(this, payoffs, apex, scale: Math.Min(1.5 * clearance, saddleWidth));
    }
}
