using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CreditCluster.Numerics.Functions;

/// <summary><see cref="Elementary.MeanDecay"/> and <see cref="Elementary.MeanReciprocal"/> in vector lanes.</summary>
public static class LaneMeans
{
    /// <summary>(1 − e^−x)/x.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static T Decay<T>(T x)
        where T : unmanaged, ILanes<T> => Elementary.Decays(x, out _);

    /// <summary>ln(1 + x)/x, for x above −1.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Reciprocal<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        var sum = 1 + x;
        return T.Select(T.Abs(sum - 1) < 1e-20, 1, Elementary.Log(sum) / (sum - 1));
    }
}
