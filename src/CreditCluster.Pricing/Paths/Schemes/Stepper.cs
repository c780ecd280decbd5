using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;

namespace CreditCluster.Pricing.Paths.Schemes;

/// <summary>
/// A discretisation scheme, which moves a block of paths of a square-root diffusion over one time step. A stepper
/// depends on no model and no payoff.
/// </summary>
internal abstract class Stepper<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The floor that is applied to the simulated level to get the intensity.</summary>
    public double IntensityFloor { get; private init; } = double.NegativeInfinity;

    public static Stepper<T> For(Scheme scheme) => scheme switch
    {
        Scheme.Qe => new QuadraticExponential<T>(),
        Scheme.Exact => new ExactTransition<T>(),
        Scheme.Implicit => new TaylorStepper<T, Implicit>(),
        Scheme.FullTruncation => new TaylorStepper<T, FullTruncation> { IntensityFloor = 0 },
        Scheme.Euler => new TaylorStepper<T, Euler>(),
        Scheme.Milstein => new TaylorStepper<T, Milstein>(),
        Scheme.DeelstraDelbaen => new TaylorStepper<T, DeelstraDelbaen>(),
        Scheme.Diop => new TaylorStepper<T, Diop>(),
        _ => throw new ArgumentOutOfRangeException(nameof(scheme)),
    };

    /// <summary>
    /// Starts a block of paths. Only a scheme that ignores the given normals and draws its own random numbers needs
    /// this.
    /// </summary>
    public virtual void Restart(StreamAddress address)
    {
    }

    /// <summary>Moves each path over one time step.</summary>
    /// <param name="from">The levels at the start of the step.</param>
    /// <param name="normals">One standard normal for each path.</param>
    /// <param name="to">Receives the levels at the end of the step.</param>
    public abstract void Advance(in DiffusionStep step, Row from, Row normals, Row to);

    /// <summary>Moves each path over one time step, and adds the step to the integral of its intensity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual void AdvanceAndIntegrate(in DiffusionStep step, Row from, Row normals, Row to, Row integral)
    {
        Advance(step, from, normals, to);
        AddTrapezoid(step.Length, IntensityFloor, from, to, integral);
    }

    /// <summary>Adds one step of the floored level to its integral, by the trapezoid rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTrapezoid(double length, double floor, Row from, Row to, Row integral)
    {
        T least = floor;
        T half = length / 2;
        var starts = from.As<T>();
        var ends = to.As<T>();
        var sums = integral.As<T>();
        if (double.IsInfinity(floor))
        {
            for (var i = 0; i < sums.Length; i++)
                sums[i] = T.Fma(half, starts[i] + ends[i], sums[i]);
            return;
        }

        for (var i = 0; i < sums.Length; i++)
        {
            var endpointSum = Elementary.AtLeast(starts[i], least) + Elementary.AtLeast(ends[i], least);
            sums[i] = T.Fma(half, endpointSum, sums[i]);
        }
    }
}
