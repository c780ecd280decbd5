using System.Numerics;
using CreditCluster.Numerics.Functions;

namespace CreditCluster.Pricing.Formulas;

/// <summary>
/// A hyperbola that leans left, along which several Laplace transforms are inverted at once by the trapezoid rule, as
/// in <see cref="FourierDistribution"/>. The accuracy is absolute, for present values on a notional of 1.
/// </summary>
/// <param name="LastPole">The rightmost singularity, which lies on the real axis.</param>
/// <param name="Reach">The greatest x of the integrands' factors exp(u x).</param>
/// <param name="Lean">The sine of the angle between the asymptotes and the vertical.</param>
internal readonly record struct FourierContour(double LastPole, double Reach, double Lean = FourierContour.MaxLean)
{
    /// <summary>Twice this angle, 20°, is below the 45° at which a nearly normal variable's transform grows.</summary>
    public const double MaxLean = 0.35;

    /// <summary>The change at which halving the step stops. Each halving about squares the error.</summary>
    private const double Tolerance = 2e-8;

    private const double Negligible = 1e-13;
    private const double MaxParameter = 45;
    private const int MaxHalvings = 6;

    /// <summary>The integral of each function over the contour, divided by 2πi.</summary>
    /// <param name="integrands">Writes the functions' values at a point. They are real on the real axis.</param>
    /// <exception cref="PricingException">The integrals do not converge.</exception>
    public double[] Integrate(int count, Action<Complex, Complex[]> integrands)
    {
        var sums = new double[count];
        var values = new Complex[count];
        var step = 0.6 * Lean;
        AddNode(0, weight: 0.5, integrands, values, sums);
        AddNodes(step, step, integrands, values, sums);
        for (var halvings = 0; halvings < MaxHalvings; halvings++)
        {
            var coarse = Array.ConvertAll(sums, sum => sum * step / Math.PI);
            AddNodes(step / 2, step, integrands, values, sums);
            step /= 2;
            var fine = Array.ConvertAll(sums, sum => sum * step / Math.PI);
            if (fine.Zip(coarse).All(pair => Math.Abs(pair.First - pair.Second) <= Tolerance))
                return fine;
        }

        throw NoConvergence();
    }

    public static PricingException NoConvergence() =>
        new("noConvergence", "the Fourier integral of its value does not converge; \"monteCarlo\" can value it");

    /// <summary>Adds nodes of the contour's upper half at equal steps, until one is negligible.</summary>
    private void AddNodes(
        double first, double step, Action<Complex, Complex[]> integrands, Complex[] values, double[] sums)
    {
        var t = first;
        while (t < MaxParameter && AddNode(t, weight: 1, integrands, values, sums) > Negligible)
            t += step;
    }

    /// <summary>Adds the node at the contour's parameter t, and returns the size of its terms.</summary>
    private double AddNode(
        double t, double weight, Action<Complex, Complex[]> integrands, Complex[] values, double[] sums)
    {
        var clearance = 2 / Reach;
        var scale = 1.5 * clearance;
        var cos = Math.Sqrt(1 - Lean * Lean);
        var exp = Elementary.Exp(t);
        var sinh = (exp - 1 / exp) / 2;
        var cosh = (exp + 1 / exp) / 2;
        integrands(new Complex(LastPole + clearance + scale * Lean * (1 - cosh), scale * cos * sinh), values);

        var derivative = scale * new Complex(-Lean * sinh, cos * cosh);
        var size = 0.0;
        for (var i = 0; i < sums.Length; i++)
        {
            var term = values[i] * derivative;
            sums[i] += weight * term.Imaginary;
            size += Math.Abs(term.Real) + Math.Abs(term.Imaginary);
        }

        return size;
    }
}
