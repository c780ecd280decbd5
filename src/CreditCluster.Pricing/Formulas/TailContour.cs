using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CreditCluster.Pricing.Formulas;

/// <summary>A function Σ c·exp(−B y) of the state y, given by a root y* and its terms there.</summary>
/// <param name="Terms">Each d = c·exp(−B y*). They add up to zero.</param>
/// <param name="Rates">Each B.</param>
internal sealed record RootedPayoff(double Root, double[] Terms, double[] Rates);

/// <summary>
/// The inversion integrals of <see cref="FourierDistribution"/> along one hyperbola, by the trapezoid rule. The
/// transform is taken once at each node, for all the payoffs.
/// </summary>
/// <remarks>Nodes are evaluated in vector lanes and added in order, so the sums do not depend on the width.</remarks>
/// <param name="apex">The point at which the hyperbola crosses the real axis.</param>
/// <param name="scale">The distance from the apex over which the hyperbola bends.</param>
internal sealed class TailContour(FourierDistribution distribution, RootedPayoff[] payoffs, double apex, double scale)
    : IKernel<bool>
{
    /// <summary>
    /// The sine of the angle, 20°, between the contour's asymptotes and the vertical. Twice the angle is still below
    /// the 45° at which the transform of a nearly normal distribution grows.
    /// </summary>
    private const double SinAngle = 0.35;

    private const double CosAngle = 0.9367496997597597;

    private const double InitialStep = 0.1;

    /// <summary>A term below this share of the integrand at the contour's apex is negligible.</summary>
    private const double Negligible = 1e-13;

    /// <summary>The value of the contour's parameter t at which the integral is truncated at the latest.</summary>
    private const double MaxParameter = 45;

    private readonly double logAtApex = distribution.LogTransform(apex);
    private readonly Sums[] sums = new Sums[payoffs.Length];
    private double step = InitialStep;

    private static ReadOnlySpan<double> LaneNumbers => [0, 1, 2, 3, 4, 5, 6, 7];

    /// <summary>Halves the step until that changes no integral by more than a relative tolerance.</summary>
    /// <returns>False if the halvings did not suffice.</returns>
    public bool TryIntegrate(double tolerance, int maxHalvings)
    {
        for (var halvings = 0; halvings <= maxHalvings; halvings++, step /= 2)
        {
            this.Run(Kernels.Widest);
            var hasConverged = true;
            foreach (var sum in sums)
                hasConverged &= step * sum.Change <= tolerance * step * Math.Abs(sum.Total) + sum.Negligible;

            if (hasConverged)
                return true;
        }

        return false;
    }

    /// <summary>A payoff's integral over the whole contour, divided by 2πi, and an estimate of its error.</summary>
    /// <remarks>Halving the step squares the trapezoid rule's relative error.</remarks>
    public (double Value, double Error) Integral(int payoff)
    {
        var sum = sums[payoff];
        var factor = Elementary.Exp(logAtApex + apex * payoffs[payoff].Root) / Math.PI;
        var error = step * sum.Change * sum.Change / Math.Abs(sum.Total) + sum.Negligible;
        return (factor * step * sum.Total, factor * error);
    }

    /// <summary>
    /// Adds the nodes of the contour's upper half that the present step has and the one before had not. The lower half
    /// is the mirror image.
    /// </summary>
    /// <returns>False if the terms were not yet negligible at the contour's end.</returns>
    [MethodImpl(AggressiveOptimization)]
    public bool Run<T>()
        where T : unmanaged, ILanes<T>
    {
        foreach (ref var sum in sums.AsSpan())
            sum = sum with { Even = sum.Total, Odd = 0, HasEnded = false };

        var stride = step == InitialStep ? 1 : 2;
        var offsets = stride * MemoryMarshal.Cast<double, T>(LaneNumbers)[0];
        var unfinished = sums.Length;
        for (var node = stride - 1; unfinished > 0 && node * step < MaxParameter; node += stride * T.Count)
        {
            var fromApex = PointAt(step * (node + offsets), out var weight);
            var u = apex + fromApex;
            var logTransform = -logAtApex + distribution.LogTransform(u);
            for (var i = 0; i < sums.Length; i++)
            {
                if (sums[i].HasEnded)
                    continue;

                var transform = (logTransform + payoffs[i].Root * fromApex).Exp();
                var terms = transform * PoleSum(payoffs[i], u) * weight;
                var sizes = T.Abs(terms.Real) + T.Abs(terms.Imaginary);
                sums[i].Add(node, stride, MemoryMarshal.Cast<T, double>([terms.Imaginary, sizes]), step);
                unfinished -= sums[i].HasEnded ? 1 : 0;
            }
        }

        return unfinished == 0;
    }

    /// <summary>
    /// Σ d·B/(B − u), which is u times Σ d/(B − u). Unlike that sum, it does not cancel far from the poles.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static ComplexLanes<T> PoleSum<T>(RootedPayoff payoff, ComplexLanes<T> u)
        where T : unmanaged, ILanes<T>
    {
        var terms = payoff.Terms;
        var rates = payoff.Rates;
        var squaredHeight = u.Imaginary * u.Imaginary;
        T real = 0;
        T factors = 0;
        for (var i = 0; i < rates.Length; i++)
        {
            var gap = rates[i] - u.Real;
            var factor = terms[i] * rates[i] / T.Fma(gap, gap, squaredHeight);
            real = T.Fma(factor, gap, real);
            factors += factor;
        }

        return new(real, factors * u.Imaginary);
    }

    /// <summary>The contour's point u(t), less the apex.</summary>
    /// <param name="weight">du/dt divided by u.</param>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private ComplexLanes<T> PointAt<T>(T t, out ComplexLanes<T> weight)
        where T : unmanaged, ILanes<T>
    {
        var exp = Elementary.Exp(t);
        var sinh = 0.5 * (exp - 1 / exp);
        var cosh = exp - sinh;
        var fromApex = new ComplexLanes<T>(scale * SinAngle * (1 - cosh), scale * CosAngle * sinh);
        weight = new ComplexLanes<T>(-scale * SinAngle * sinh, scale * CosAngle * cosh) / (apex + fromApex);
        return fromApex;
    }

    /// <summary>
    /// The sums of one integrand's imaginary part over the even and the odd nodes, relative to φ(u) e^(u y*) at the
    /// apex. The even nodes alone make the rule of twice the step.
    /// </summary>
    private record struct Sums(double Even, double Odd, double Negligible, bool HasEnded)
    {
        public readonly double Total => Even + Odd;

        /// <summary>The change in the integral that the last halving made, over the step.</summary>
        public readonly double Change => Math.Abs(Odd - Even);

        /// <summary>Adds some nodes' terms, until one is negligible.</summary>
        /// <param name="termsAndSizes">The imaginary part of each term, and after those the size of each.</param>
        [MethodImpl(AggressiveOptimization)]
        public void Add(int node, int stride, ReadOnlySpan<double> termsAndSizes, double step)
        {
            var count = termsAndSizes.Length / 2;
            for (var lane = 0; lane < count && !HasEnded && node * step < MaxParameter; lane++, node += stride)
            {
                var term = termsAndSizes[lane];
                if (node == 0)
                    Negligible = TailContour.Negligible * Math.Abs(term);

                if (node % 2 == 0)
                    Even += node == 0 ? term / 2 : term;
                else
                    Odd += term;

                HasEnded = !(termsAndSizes[count + lane] > Negligible);
            }
        }
    }
}
