using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Numerics.Functions;

/// <summary>
/// The unit exponential −ln(1 − N(Z)), given a normal z that has the correlation ρ with Z. It exceeds Λ with the chance
/// G(Λ) = N((ρz − N⁻¹(1 − exp(−Λ))) / √(1 − ρ²)), which is 1 for Λ ≤ 0.
/// </summary>
public readonly struct ConditionalTrigger(double correlation, double z)
{
    /// <summary>N⁻¹ needs a probability no nearer to 0 or 1 than this.</summary>
    private const double MinProbability = 1.2e-16;

    private const double MaxLevel = 40;

    /// <summary>A distance at which G is 1 for any z.</summary>
    private const double SafeDistance = 1000;

    private readonly double mean = correlation * z;
    private readonly double inverseDeviation = 1 / Math.Sqrt(1 - correlation * correlation);

    /// <summary>Replaces each level Λ by its distance to default N⁻¹(exp(−Λ)), which does not depend on z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ToDistances(Span<double> levels)
    {
        var vectors = MemoryMarshal.Cast<double, Lanes256>(levels);
        foreach (ref var vector in vectors)
            vector = Survival(vector);

        // Short loops let the processor overlap the work on several vectors.
        foreach (ref var vector in vectors)
            vector = Distance(vector);

        foreach (ref var level in levels[MemoryMarshal.Cast<Lanes256, double>(vectors).Length..])
            level = Distance(Survival<Lanes128>(level)).First;
    }

    /// <summary>G at one level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ChanceAbove(double level) => Chance(Distance(Survival<Lanes128>(level))).First;

    /// <summary>Replaces each distance to default by G at its level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToChances(Span<double> distances)
    {
        var vectors = MemoryMarshal.Cast<double, Lanes256>(distances);
        foreach (ref var vector in vectors)
            vector = Chance(vector);

        foreach (ref var distance in distances[MemoryMarshal.Cast<Lanes256, double>(vectors).Length..])
            distance = Chance<Lanes128>(distance).First;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Survival<T>(T level)
        where T : unmanaged, ILanes<T> => Elementary.Exp(-Elementary.AtMost(Elementary.AtLeast(level, 0), MaxLevel));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Distance<T>(T survival)
        where T : unmanaged, ILanes<T>
    {
        var inRange = Elementary.AtMost(Elementary.AtLeast(survival, MinProbability), 1 - MinProbability);
        return T.Select(survival > 1 - MinProbability, SafeDistance, Gaussian.Quantile(inRange));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Chance<T>(T distance)
        where T : unmanaged, ILanes<T> => Gaussian.Cdf((mean + distance) * inverseDeviation);
}
