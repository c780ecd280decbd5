using System.Numerics;
using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Formulas;

namespace CreditCluster.Pricing.Models.SquareRoot;

/// <summary>Values the receiver on an infinite pool, E[(Z g(y) − strike)⁺] for Z = exp(−∫ψ − ∫y).</summary>
/// <remarks>
/// The exercise boundary in the plane of ∫y and y is almost straight, because ln g is. It is replaced by its tangent
/// ∫y + b y = k at the point where paths are likeliest to meet it, and the true payoff is integrated below that line by
/// one Fourier inversion (Singleton and Umantsev, 2002). The payoff is zero on the boundary, so the error is of the
/// second order in the distance between the two, and of the fourth in the spread of paths along them.
/// </remarks>
/// <param name="shiftIntegral">∫ψ up to expiry.</param>
internal sealed class InfinitePool(SquareRootProcess process, double expiry, double shiftIntegral)
{
    /// <param name="strike">A positive present value.</param>
    public double Receiver(SurvivorValue survivor, double strike)
    {
        var shiftFactor = Elementary.Exp(-shiftIntegral);
        var level = strike / shiftFactor;
        var state = LikeliestBoundaryState(survivor, level);
        var b = survivor.DecayAt(state);
        var k = Elementary.Log(survivor.At(state) / level) + b * state;
        if (!(b > 0 && double.IsFinite(k)))
            throw FourierContour.NoConvergence();

        if (k <= process.LowerBound(expiry, stateWeight: b, integralWeight: 1))
            return 0;

        var terms = survivor.Condensed(highestState: k / b).Terms;
        void Integrand(Complex s, Complex[] values)
        {
            var sum = -level * ComplexElementary.Exp(new JointTransform(process, expiry, s).Log(b * s) + s * k);
            var weighted = new JointTransform(process, expiry, 1 + s);
            foreach (var (coefficient, rate) in terms)
                sum += coefficient * ComplexElementary.Exp(weighted.Log(rate + b * s) + s * k);

            values[0] = shiftFactor * sum / s;
        }

        return new FourierContour(LastPole: 0, Reach: k).Integrate(count: 1, Integrand)[0];
    }

    /// <summary>
    /// The state at which the boundary exp(−∫y) g(y) = level meets the regression line of (∫y, y) on ∫y + b y.
    /// </summary>
    private double LikeliestBoundaryState(SurvivorValue survivor, double level)
    {
        // The step of the finite differences that take the first two cumulants from the transform.
        const double Step = 0.05;
        double Cumulant(double u, double v) => process.Transform(0, expiry, u * Step, v * Step).LogAt(process.Initial);

        var meanState = -Cumulant(1, 0) / Step;
        var meanIntegral = -Cumulant(0, 1) / Step;
        var b = survivor.DecayAt(meanState);

        // Each covariance with ∫y + b y, times the squared step.
        var ofState = Cumulant(1 + b, 1) - Cumulant(1, 0) - Cumulant(b, 1);
        var ofIntegral = Cumulant(b, 2) - Cumulant(0, 1) - Cumulant(b, 1);
        var slope = ofState > 0 ? Math.Clamp(ofIntegral / ofState, 0, 10 * expiry) : 0;
        return survivor.StateAt(level * Elementary.Exp(meanIntegral - slope * meanState), slope);
    }
}
