using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Formulas;

namespace CreditCluster.Pricing.Models.SquareRoot;

/// <summary>The distribution of a square-root process on one date, with paths weighted by exp(−∫y).</summary>
internal sealed class SquareRootDistribution : FourierDistribution
{
    /// <summary>The upper end of the state's range. At this intensity, default is a matter of seconds.</summary>
    private const double HighestState = 1e6;

    private readonly double initial;
    private readonly double lowest;

    /// <summary>The regimes from the date back to today.</summary>
    private readonly RiccatiFlow[] flows;

    private readonly double logMass;

    public SquareRootDistribution(SquareRootProcess process, double time)
    {
        initial = process.Initial;
        lowest = -process.After(Math.BitDecrement(time)).Offset;
        flows = process.FlowsBackFrom(time);
        logMass = Exponent(0);
    }

    public override double Mean => RiccatiFlow.Mean(flows, initial);

    /// <summary>The range is a single point for a process that starts at zero with nothing to lift it.</summary>
    public override (double Lowest, double Highest) Range => (lowest, Mean == lowest ? lowest : HighestState);

    public override double MinArgument
    {
        get
        {
            var least = double.NegativeInfinity;
            for (var i = flows.Length - 1; i >= 0; i--)
                least = flows[i].MinArgument(least);

            return least;
        }
    }

    public override double TiltedMean(double u) => RiccatiFlow.Mean(flows, initial, u);

    public override double LogTransform(double u) => Exponent(u) - logMass;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ComplexLanes<T> LogTransform<T>(ComplexLanes<T> u)
    {
        var sum = new ComplexLanes<T>(-logMass, 0);
        foreach (ref readonly var flow in flows.AsSpan())
            sum += flow.A(u, out u);

        return sum + -initial * u;
    }

    private double Exponent(double u)
    {
        var sum = 0.0;
        foreach (ref readonly var flow in flows.AsSpan())
        {
            sum += flow.A(u);
            u = flow.B(u);
        }

        return sum - initial * u;
    }
}
