using System.Runtime.CompilerServices;
using System.Text;

namespace CreditCluster.Numerics.RandomNumbers;

/// <summary>
/// Identifies a random stream. The stream's numbers depend on the address alone, and not on what was drawn before.
/// </summary>
/// <param name="Subject">Identifies what is simulated; see <see cref="SubjectOf"/>.</param>
/// <param name="Block">The index of the block of paths.</param>
/// <param name="Purpose">Distinguishes the several streams that one block needs.</param>
public readonly record struct StreamAddress(ulong Seed, ulong Subject, long Block = 0, uint Purpose = 0)
{
    internal const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    /// <summary>Hashes a name to a <see cref="Subject"/>. The hash is the same in every process.</summary>
    public static ulong SubjectOf(string name) =>
        Encoding.UTF8.GetBytes(name).Aggregate(0UL, (hash, octet) => Mix(hash + octet + GoldenRatio));

    /// <summary>A uniform number in [0, 1) for each index, for code that needs too few to start a stream.</summary>
    public double Uniform(int index) => (Bits(index) >> 11) / (double)(1L << 53);

    /// <summary>64 random bits for each index.</summary>
    internal ulong Bits(int index)
    {
        Span<ulong> words = stackalloc ulong[4];
        Expand(index, words);
        return words[3];
    }

    /// <summary>
    /// Writes four state words for each of some consecutive lanes' generators. Each mixing step is invertible, so
    /// different addresses never share a state, and after three rounds every bit of the address has affected every bit
    /// of the state.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Expand(int firstLane, Span<ulong> words)
    {
        for (var start = 0; start < words.Length; start += 4)
        {
            words[start] = Seed;
            words[start + 1] = Subject;
            words[start + 2] = (ulong)Block;
            words[start + 3] = ((ulong)Purpose << 32) | (uint)(firstLane + start / 4);
        }

        // The lanes take each step together, so that one's multiplications run while another's are awaited.
        for (var i = 0; i < 12; i++)
        {
            var mixed = i & 3;
            var previous = (i + 3) & 3;
            for (var start = 0; start < words.Length; start += 4)
                words[start + mixed] = Mix(words[start + mixed] + words[start + previous] + GoldenRatio);
        }
    }

    /// <summary>The output function of SplitMix64 (Steele, Lea and Flood, 2014).</summary>
    internal static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
