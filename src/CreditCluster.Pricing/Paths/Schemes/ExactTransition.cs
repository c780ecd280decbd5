using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;

namespace CreditCluster.Pricing.Paths.Schemes;

/// <summary>Steps a square-root diffusion by its exact transition, a scaled non-central chi-square.</summary>
internal sealed class ExactTransition<T> : Stepper<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// Below this scale the step is taken as deterministic: the noise would be too small for a double to hold, and the
    /// degrees of freedom would overflow.
    /// </summary>
    private const double MinScale = 1e-100;

    private readonly RandomStream<T> stream = new();

    public override void Restart(StreamAddress address) => stream.Restart(address);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(in DiffusionStep step, Row from, Row normals, Row to)
    {
        var scale = step.Diffusion.Variance * step.DecayedLength / 4;
        var inflow = step.Diffusion.Inflow * step.DecayedLength;
        var isRandom = scale > MinScale;
        T decay = step.Decay;
        T certainInflow = isRandom ? 0 : inflow;
        var starts = from.As<T>();
        var ends = to.As<T>();
        for (var i = 0; i < ends.Length; i++)
            ends[i] = T.Fma(decay, starts[i], certainInflow);

        if (isRandom)
            stream.DrawChiSquare(inflow / scale, scale, to);
    }
}
