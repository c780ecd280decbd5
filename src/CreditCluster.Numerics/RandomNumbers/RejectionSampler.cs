using System.Runtime.CompilerServices;
using static CreditCluster.Numerics.Functions.Elementary;

namespace CreditCluster.Numerics.RandomNumbers;

/// <summary>Samples the gamma distribution by rejection, one number at a time.</summary>
/// <remarks>
/// MathNet has this sampler, but it uses <see cref="Math"/>'s logarithm, whose last bit depends on the platform and
/// can flip a rejection.
/// </remarks>
public sealed class RejectionSampler(RandomBuffer uniforms, RandomBuffer normals)
{
    /// <summary>Draws a gamma variable of scale 1, by the method of Marsaglia and Tsang (2000).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Gamma(double shape)
    {
        if (!(shape > 0 && double.IsFinite(shape)))
            return shape;

        if (shape < 1)
            return Gamma(shape + 1) * Exp(Log(uniforms.Next()) / shape);

        var d = shape - 1.0 / 3;
        var c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            var x = normals.Next();
            var root = 1 + c * x;
            if (root <= 0)
                continue;

            var v = root * root * root;
            var u = uniforms.Next();
            if (u < 1 - 0.0331 * (x * x) * (x * x) || Log(u) < x * x / 2 + d * (1 - v + Log(v)))
                return d * v;
        }
    }
}
