using System.Runtime.CompilerServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.RandomNumbers;

namespace CreditCluster.Pricing.Paths;

/// <summary>The distribution of a jump's size: exponential, or discrete on a few sizes.</summary>
public sealed class JumpSizes
{
    private JumpSizes(double mean, (double Size, double Probability)[] atoms)
    {
        Mean = mean;
        Atoms = atoms;
    }

    public double Mean { get; }

    /// <summary>The sizes of a discrete distribution in ascending order; empty for the exponential one.</summary>
    internal (double Size, double Probability)[] Atoms { get; }

    /// <summary>A size that hardly any jump exceeds.</summary>
    internal double HighQuantile => Atoms.Length == 0 ? 10 * Mean : Atoms[^1].Size;

    public static JumpSizes Exponential(double mean) => new(mean, []);

    /// <summary>A discrete distribution. The probabilities of equal sizes are added together.</summary>
    /// <param name="atoms">Positive sizes, with probabilities that sum to 1.</param>
    public static JumpSizes Discrete(IEnumerable<(double Size, double Probability)> atoms)
    {
        var bySize = atoms.GroupBy(atom => atom.Size, (size, equal) => (size, equal.Sum(atom => atom.Probability)));
        (double Size, double Probability)[] merged = [.. bySize.Order()];
        return new JumpSizes(merged.Sum(atom => atom.Size * atom.Probability), merged);
    }

    /// <summary>Draws one size, using one exponential number or, if the sizes are discrete, one uniform.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Draw(RandomBuffer exponentials, RandomBuffer uniforms) =>
        Atoms.Length == 0 ? Mean * exponentials.Next() : Quantile(uniforms.Next());

    /// <summary>The size that is not exceeded with a probability strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal double Quantile(double probability)
    {
        if (Atoms.Length == 0)
            return -Mean * Elementary.Log(1 - probability);

        var atom = 0;
        var remaining = probability;
        while (atom < Atoms.Length - 1 && remaining > Atoms[atom].Probability)
        {
            remaining -= Atoms[atom].Probability;
            atom++;
        }

        return Atoms[atom].Size;
    }
}
