using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Pricing.Paths;

/// <summary>
/// Two control variates: the state, and the logarithm of the survival weight, which is linear in the state's integral.
/// Their means follow from the drift alone, so they hold where the model's transform does not describe its paths.
/// </summary>
internal sealed class FirstMomentControls(double meanState, double meanLogWeight) : IControlVariate
{
    public int Rows => 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate<T>(Observation observation, ReadOnlySpan<Row> values)
        where T : unmanaged, ILanes<T>
    {
        observation.State!.CopyTo(values[0]);
        values[0].Rescale<T>(1, -meanState);

        var weights = observation.Weight.As<T>();
        var logWeights = values[1].As<T>();
        for (var i = 0; i < logWeights.Length; i++)
            logWeights[i] = Elementary.Log(Elementary.AtLeast(weights[i], 1e-300)) - meanLogWeight;
    }
}
