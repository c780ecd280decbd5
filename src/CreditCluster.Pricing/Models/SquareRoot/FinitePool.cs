using System.Numerics;
using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Formulas;

namespace CreditCluster.Pricing.Models.SquareRoot;

/// <summary>Values receivers on a pool of N names, E[((1 − n/N) g(y) − strike)⁺] for n defaults by expiry.</summary>
/// <remarks>
/// For each n the receiver is exercised below one state, so its value is a Fourier inversion as in
/// <see cref="FourierDistribution"/>, of the transform E[exp(−u y); n defaults]. All n and all the options of one
/// expiry share a contour, and so the values of the joint transform.
/// </remarks>
/// <param name="shiftIntegral">∫ψ up to expiry.</param>
internal sealed class FinitePool(SquareRootProcess process, double expiry, double shiftIntegral, int names)
{
    /// <param name="options">The survivor's value of each receiver, and its strike, a positive present value.</param>
    public double[] Receivers((SurvivorValue Survivor, double Strike)[] options)
    {
        var lowestState = process.LowerBound(expiry, stateWeight: 1, integralWeight: 0);
        var regions = Array.ConvertAll(options, option => RegionsOf(option.Survivor, option.Strike, lowestState));
        var exercised = Array.FindAll(regions, own => own.States.Length > 0);
        if (exercised.Length == 0)
            return new double[options.Length];

        var rule = new DefaultCountRule(names, maxDefaults: exercised.Max(own => own.States.Length) - 1);
        var transforms = Array.ConvertAll(rule.Nodes, v => new JointTransform(process, expiry, v));
        var atNodes = new Complex[transforms.Length];
        var byDefaults = new Complex[rule.Weights.Length];
        var reach = exercised.Max(own => own.States[0]);
        void Integrands(Complex u, Complex[] values)
        {
            // Far along the contour the transform alone could overflow, so it is taken about the lowest state.
            for (var j = 0; j < atNodes.Length; j++)
            {
                var exponent = transforms[j].Log(u) - rule.Nodes[j] * shiftIntegral;
                atNodes[j] = ComplexElementary.Exp(exponent + u * lowestState);
            }

            for (var n = 0; n < byDefaults.Length; n++)
                byDefaults[n] = Dot(rule.Weights[n], atNodes);

            for (var i = 0; i < values.Length; i++)
                values[i] = regions[i].Integrand(u, byDefaults, lowestState);
        }

        // The singularities in u lie within asin(radius) of the negative axis. The contour leans half-way to them.
        var lean = Math.Min(FourierContour.MaxLean, Math.Sqrt((1 - rule.Radius) / 2));
        var contour = new FourierContour(LastPole: exercised.Max(own => own.Rates.Max()), reach, lean);
        return contour.Integrate(options.Length, Integrands);
    }

    private static Complex Dot(Complex[] left, Complex[] right)
    {
        var sum = Complex.Zero;
        for (var i = 0; i < left.Length; i++)
            sum += left[i] * right[i];

        return sum;
    }

    private ExerciseRegions RegionsOf(SurvivorValue survivor, double strike, double lowestState)
    {
        survivor = survivor.Condensed(highestState: survivor.StateAt(strike));
        List<double> states = [];
        List<double[]> numerators = [];
        for (var survivors = names; survivors > 0; survivors--)
        {
            var share = (double)survivors / names;
            var state = survivor.StateAt(strike / share);
            if (state <= lowestState)
                break;

            states.Add(state);
            numerators.Add(Array.ConvertAll(survivor.Terms, term => share * term.At(state) * term.Rate));
        }

        return new ExerciseRegions([.. states], [.. numerators], Array.ConvertAll(survivor.Terms, term => term.Rate));
    }

    /// <summary>Where one receiver is exercised, for each number of defaults from 0 at which it ever is.</summary>
    /// <param name="States">The state y* below which it is exercised.</param>
    /// <param name="Numerators">For each of the payoff's terms c·exp(−B y), its value at y* times B.</param>
    /// <param name="Rates">Each term's B.</param>
    private sealed record ExerciseRegions(double[] States, double[][] Numerators, double[] Rates)
    {
        private readonly Complex[] poles = new Complex[Rates.Length];

        /// <param name="transforms">E[exp(−u (y − origin)); n defaults], for each n.</param>
        public Complex Integrand(Complex u, Complex[] transforms, double origin)
        {
            for (var i = 0; i < poles.Length; i++)
                poles[i] = 1 / (u - Rates[i]);

            var sum = Complex.Zero;
            for (var n = 0; n < States.Length; n++)
            {
                var payoff = Complex.Zero;
                for (var i = 0; i < poles.Length; i++)
                    payoff += Numerators[n][i] * poles[i];

                sum += transforms[n] * ComplexElementary.Exp(u * (States[n] - origin)) * payoff;
            }

            return sum / u;
        }
    }
}
