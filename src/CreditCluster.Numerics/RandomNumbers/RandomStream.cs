using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CreditCluster.Numerics.RandomNumbers;

/// <summary>
/// Fills rows with pseudo-random numbers from eight <see cref="Xoshiro{T}"/> generators. Element i of a row comes from
/// generator i mod 8, at every vector width.
/// </summary>
public sealed class RandomStream<T>
    where T : unmanaged, ILanes<T>
{
    private const int StateWords = 4;

    private readonly Xoshiro<T>[] generators = new Xoshiro<T>[Groups];

    /// <summary>The number of vectors that hold the eight generators.</summary>
    private static int Groups => Row.LogicalLanes / T.Count;

    /// <summary>Seeds the generators at the start of the stream with the given address.</summary>
    public void Restart(StreamAddress address)
    {
        Span<ulong> words = stackalloc ulong[StateWords * Row.LogicalLanes];
        address.Expand(0, words);
        for (var lane = 0; lane < Row.LogicalLanes; lane++)
            SetState(lane, words.Slice(StateWords * lane, StateWords));
    }

    /// <summary>Fills a row with uniform numbers on (0, 1): the midpoints of 2^52 equal cells.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void FillUniform(Row row) => FillUniform(row.As<T>());

    /// <summary>Fills a multiple of eight lanes with uniform numbers.</summary>
    [MethodImpl(AggressiveOptimization)]
    internal void FillUniform(Span<T> values)
    {
        for (var group = 0; group < Groups; group++)
        {
            var generator = generators[group];
            for (var i = group; i < values.Length; i += Groups)
                values[i] = Uniform(generator.Next());

            generators[group] = generator;
        }
    }

    /// <summary>Fills a row with exponential numbers of mean 1.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void FillExponential(Row row)
    {
        FillUniform(row);
        foreach (ref var value in row.As<T>())
            value = -Elementary.Log(value);
    }

    /// <summary>Fills a row with standard normals.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void FillNormal(Row row) => FillNormal(row.As<T>());

    /// <summary>
    /// Fills a multiple of 16 lanes with standard normals, which reach 8.57 in absolute value. The two halves of the
    /// span are the coordinates of <see cref="BoxMuller"/> points.
    /// </summary>
    /// <remarks>
    /// Three short loops let the processor overlap more iterations than one long loop would. The first two draw their
    /// bits while they wait for their arithmetic.
    /// </remarks>
    [MethodImpl(AggressiveOptimization)]
    public void FillNormal(Span<T> values)
    {
        var first = values[..(values.Length / 2)];
        var second = values.Slice(first.Length, first.Length);
        for (var group = 0; group < Groups; group++)
        {
            var generator = generators[group];
            for (var i = group; i < first.Length; i += Groups)
                first[i] = Elementary.ReduceLog(Uniform(generator.Next()), out second[i]);

            for (var i = group; i < first.Length; i += Groups)
            {
                first[i] = BoxMuller.SquaredRadius(first[i], second[i]);
                second[i] = generator.Next();
            }

            generators[group] = generator;
        }

        for (var i = 0; i < first.Length; i++)
            BoxMuller.Point(first[i], second[i], out first[i], out second[i]);
    }

    internal void SetState(int lane, ReadOnlySpan<ulong> words)
    {
        var state = MemoryMarshal.Cast<Xoshiro<T>, ulong>(generators.AsSpan(lane / T.Count, 1));
        for (var word = 0; word < StateWords; word++)
            state[word * T.Count + lane % T.Count] = words[word];
    }

    /// <summary>Fills each lane with 64 random bits.</summary>
    [MethodImpl(AggressiveOptimization)]
    internal void FillBits(Span<T> bits)
    {
        for (var group = 0; group < Groups; group++)
        {
            var generator = generators[group];
            for (var i = group; i < bits.Length; i += Groups)
                bits[i] = generator.NextScrambled();

            generators[group] = generator;
        }
    }

    /// <summary>Maps the top 52 random bits of each lane to a uniform number on (0, 1).</summary>
    [MethodImpl(AggressiveInlining)]
    internal static T Uniform(T bits) => ((bits >>> 12) | 1.0) - (1 - 1.0 / (1L << 53));
}
