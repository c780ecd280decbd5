using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;

namespace CreditCluster.Numerics.RandomNumbers;

/// <summary>
/// Sobol points under independent scramblings, each a random triangular matrix and a digital shift (Matoušek, 1998).
/// Element i of a row belongs to scrambling i mod 32. Any stretch of any dimension can be generated without the points
/// before it.
/// </summary>
public sealed class SobolPoints
{
    public const int Scramblings = 32;
    public const int MaxDimensions = SobolDirections.Dimensions;

    /// <summary>
    /// For each dimension: the shift under every scrambling, and then each direction number under every scrambling.
    /// </summary>
    private readonly ulong[][] numbers;

    /// <summary>Draws the scramblings from the stream at an address.</summary>
    /// <param name="points">
    /// The number of points that will be needed from each scrambling. The points themselves do not depend on this.
    /// </param>
    public SobolPoints(StreamAddress address, int dimensions, long points)
    {
        var bits = (int)long.Log2(points) + 1;
        numbers = new ulong[dimensions][];
        for (var dimension = 0; dimension < dimensions; dimension++)
        {
            numbers[dimension] = new ulong[(1 + bits) * Scramblings];
            for (var scrambling = 0; scrambling < Scramblings; scrambling++)
            {
                var random = address with { Block = dimension * Scramblings + scrambling };
                Scramble(dimension, scrambling, bits, random);
            }
        }
    }

    /// <summary>Does as <see cref="FillUniform"/>, and maps the coordinate to standard normals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillNormal<T>(int dimension, long first, Span<T> values)
        where T : unmanaged, ILanes<T>
    {
        FillUniform(dimension, first, values);
        foreach (ref var value in values)
            value = Gaussian.Quantile(value);
    }

    /// <summary>
    /// Writes one coordinate of the points from index <paramref name="first"/> on, in Gray code order. It lies strictly
    /// between 0 and 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillUniform<T>(int dimension, long first, Span<T> values)
        where T : unmanaged, ILanes<T>
    {
        var directions = MemoryMarshal.Cast<ulong, T>(numbers[dimension].AsSpan());
        var groups = Scramblings / T.Count;
        for (var group = 0; group < groups; group++)
        {
            var point = directions[group];
            for (var gray = first ^ (first >> 1); gray != 0; gray &= gray - 1)
                point ^= directions[(1 + (int)long.TrailingZeroCount(gray)) * groups + group];

            var index = first;
            for (var i = group; i < values.Length; i += groups)
            {
                values[i] = point;
                index++;
                point ^= directions[(1 + (int)long.TrailingZeroCount(index)) * groups + group];
            }
        }

        foreach (ref var value in values)
            value = RandomStream<T>.Uniform(value);
    }

    /// <summary>Draws one scrambling of one dimension, and stores its shift and its direction numbers.</summary>
    private void Scramble(int dimension, int scrambling, int bits, StreamAddress random)
    {
        var unscrambled = SobolDirections.Numbers[dimension];
        numbers[dimension][scrambling] = random.Bits(0);
        for (var digit = 0; digit < bits; digit++)
        {
            // A column of the triangular matrix: the digit keeps its place, and flips a random set of later digits.
            var column = (random.Bits(1 + digit) | (1UL << 63)) >> digit;
            for (var bit = digit; bit < bits; bit++)
            {
                var digitValue = (unscrambled[bit] >> (63 - digit)) & 1;
                numbers[dimension][(1 + bit) * Scramblings + scrambling] ^= digitValue * column;
            }
        }
    }
}
