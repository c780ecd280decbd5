using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CreditCluster.Pricing.Paths.Schemes;

/// <summary>The exact mean m and variance s² of the level after a step, both linear in the level before.</summary>
internal readonly struct TransitionMoments<T>
    where T : unmanaged, ILanes<T>
{
    private readonly T meanSlope;
    private readonly T meanAtZero;
    private readonly T varianceSlope;
    private readonly T varianceAtZero;
    private readonly T centreCurvature;
    private readonly T centreSlope;
    private readonly T centreAtZero;

    [MethodImpl(AggressiveInlining)]
    public TransitionMoments(in DiffusionStep step)
    {
        var inflow = step.Diffusion.Inflow * step.DecayedLength;
        var varianceScale = step.Diffusion.Variance * step.DecayedLength;
        meanSlope = step.Decay;
        meanAtZero = inflow;
        varianceSlope = varianceScale * step.Decay;
        varianceAtZero = varianceScale * inflow / 2;
        centreCurvature = step.Decay * step.Decay;
        centreSlope = step.Decay * (2 * inflow - varianceScale / 2);
        centreAtZero = inflow * (inflow - varianceScale / 4);
    }

    [MethodImpl(AggressiveInlining)]
    public T Mean(T y) => T.Fma(meanSlope, y, meanAtZero);

    [MethodImpl(AggressiveInlining)]
    public T Variance(T y) => T.Fma(varianceSlope, y, varianceAtZero);

    /// <summary>m² − s²/2.</summary>
    [MethodImpl(AggressiveInlining)]
    public T SquaredCentre(T y) => T.Fma(T.Fma(centreCurvature, y, centreSlope), y, centreAtZero);
}
