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

    private readonly double mean = correlation * z;
    private readonly double inverseDeviation = 1 / Math.Sqrt(1 - correlation * correlation);

    /// <summary>G at one level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ChanceAbove(double level) => ChanceAbove<Lanes128>(level).First;

    /// <summary>Replaces each level Λ by G(Λ).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToChancesAbove(Span<double> levels)
    {
        var vectors = MemoryMarshal.Cast<double, Lanes256>(levels);
        foreach (ref var vector in vectors)
            vector = ChanceAbove(vector);

        foreach (ref var level in levels[MemoryMarshal.Cast<Lanes256, double>(vectors).Length..])
            level = ChanceAbove(level);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T ChanceAbove<T>(T level)
        where T : unmanaged, ILanes<T>
    {
        var survival = Elementary.Exp(-Elementary.AtMost(Elementary.AtLeast(level, 0), MaxLevel));
        survival = Elementary.AtMost(Elementary.AtLeast(survival, MinProbability), 1 - MinProbability);
        var chance = Gaussian.Cdf((mean + Gaussian.Quantile(survival)) * inverseDeviation);
        return T.Select(level > 0, chance, 1);
    }
}
