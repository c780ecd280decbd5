using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Exposure;

/// <summary>
/// The Laplace transform of the state's integral from a date to each later node, at the rates of an
/// <see cref="ExponentialFit"/>. It does not depend on the issuer's curve, and takes 768 bytes for each node.
/// </summary>
internal sealed class IntegralTransforms
{
    private const int NodeLength = 2 * ExponentialFit.Terms;

    private readonly double[] values;

    /// <summary>Tabulates the transform.</summary>
    /// <param name="times">The nodes, of which the first is the date.</param>
    public IntegralTransforms(IntensityDynamics dynamics, double[] times, double unit)
    {
        Unit = unit;
        values = new double[(times.Length - 1) * NodeLength];
        for (var node = 1; node < times.Length; node++)
        {
            var ofNode = values.AsSpan((node - 1) * NodeLength, NodeLength);
            for (var term = 0; term < ExponentialFit.Terms; term++)
            {
                var transform = dynamics.IntegralTransform(times[0], times[node], ExponentialFit.Rates[term] / unit);
                ofNode[term] = transform.A;
                ofNode[ExponentialFit.Terms + term] = transform.B;
            }
        }
    }

    /// <summary>The integral is measured in this unit, which brings it into the range that the fit suits.</summary>
    public double Unit { get; }

    /// <summary>A for each rate, and then B for each rate, at a node after the first.</summary>
    public ReadOnlySpan<double> At(int node) => values.AsSpan((node - 1) * NodeLength, NodeLength);
}
