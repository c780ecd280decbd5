using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Pricing.Exposure;

/// <summary>An issuer's survival probability exp(−Λ) and its state, on a block of paths at one observation.</summary>
internal readonly ref struct PathSurvival<T>
    where T : unmanaged, ILanes<T>
{
    private readonly double ofCurve;
    private readonly Observation observed;
    private readonly Span<T> weights;

    public PathSurvival(SimulatedIssuer issuer, JointPathGenerator.BlockGenerator<T> paths, int observation)
    {
        ofCurve = issuer.Survival[observation];
        observed = paths.At(issuer.Member, issuer.Factor, observation);
        weights = observed.Weight.As<T>();
    }

    public Row States => observed.State!;

    /// <summary>The survival probabilities of one vector of paths.</summary>
    public T this[int vector]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ofCurve * weights[vector];
    }

    /// <summary>The survival probability of one path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OfPath(int path) => ofCurve * observed.Weight.Values[path];
}
