using System.Runtime.InteropServices;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CsCheck;
using MathNet.Numerics.Statistics;

namespace CreditCluster.Numerics.Tests;

public sealed class RandomStreamTests
{
    private const int Lanes = Row.LogicalLanes;

    /// <summary>xoshiro256++ from the state {0, 0, 0, 1}, as the test README of DSCF-1224/xoshiro-fortran on GitHub lists it.</summary>
    private static readonly ulong[] Published =
    [
        0x0000000000800000, 0x0000000000800011, 0x0002200000800011, 0x0002200044000020, 0x00022000448008A1,
        0x01102100802208A0, 0x0114002284200880, 0x0402896644A64095, 0x8A14A0A244ACC891, 0x8C88BA4680B20495,
    ];

    private static readonly StreamAddress Origin = new(Seed: 0, Subject: 0);

    [Theory]
    [InlineData(LaneWidth.Bits128)]
    [InlineData(LaneWidth.Bits256)]
    [InlineData(LaneWidth.Bits512)]
    public void Every_lane_gives_the_published_numbers(LaneWidth width)
    {
        for (var lane = 0; lane < Lanes; lane++)
        {
            var bits = new OneLaneSeeded(lane).Run(width);
            Assert.Equal(Published, bits.Where((_, i) => i % Lanes == lane).Take(Published.Length));
            Assert.All(bits.Where((_, i) => i % Lanes != lane), other => Assert.Equal(0UL, other));
        }
    }

    [Fact]
    public void Uniforms_are_the_high_bits_of_the_published_xoshiro256_plus()
    {
        // From the state {1, 2, 3, 4}, as the tests of the Rust crate rand_xoshiro list it.
        ulong[] published = [5, 211106232532999, 211106635186183, 9223759065350669058, 9250833439874351877, 13862484359527728515];
        var (stream, row) = (new RandomStream<Lanes256>(), new Row());
        stream.SetState(5, [1, 2, 3, 4]);
        stream.FillUniform(row);

        Assert.Equal(
            published.Select(bits => Math.ScaleB((bits >> 12) + 0.5, -52)),
            row.Values.ToArray().Where((_, i) => i % Lanes == 5).Take(published.Length));
    }

    [Fact]
    public void A_stream_depends_on_its_address_and_not_on_what_was_drawn_before()
    {
        var (stream, row) = (new RandomStream<Lanes256>(), new Row());
        stream.Restart(Origin with { Seed = 5 });
        stream.FillNormal(row);
        stream.Restart(Origin);
        stream.FillUniform(row);

        Assert.Equal(Uniforms(Origin, rows: 1), row.Values.ToArray());
    }

    [Fact]
    public void A_stream_does_not_repeat_itself() => Assert.Equal(64 * Row.Length, Uniforms(Origin, rows: 64).Distinct().Count());

    [Theory]
    [InlineData(1, 0, 0, 0)]
    [InlineData(0, 1, 0, 0)]
    [InlineData(0, 0, 1, 0)]
    [InlineData(0, 0, 0, 1)]
    [InlineData(1, 0, -1, 0)]
    public void Neighbouring_seeds_subjects_blocks_and_purposes_are_uncorrelated(int seed, int subject, int block, int purpose)
    {
        // Poor seeding shows most in a stream's first numbers, so these are taken from many neighbours in a line.
        const int Streams = 4_000;
        StreamAddress At(int i) => new((ulong)(i * seed), (ulong)(i * subject), Streams + i * block, (uint)(i * purpose));
        var firstRows = Enumerable.Range(0, Streams + 1).Select(i => Uniforms(At(i), rows: 1)).ToArray();

        foreach (var place in new[] { 0, 1, 7, 8, 511 })
        {
            var column = Array.ConvertAll(firstRows, row => row[place]);
            AssertUncorrelated(column[..^1], column[1..]);
            GoodnessOfFit.Holds(column, u => u);
        }

        AssertUncorrelated(Uniforms(At(0), rows: 200), Uniforms(At(1), rows: 200));
    }

    [Fact]
    public void Lanes_are_uncorrelated()
    {
        var numbers = Enumerable.Range(0, 500).SelectMany(block => Uniforms(Origin with { Block = block }, rows: 1)).ToArray();
        var lanes = Enumerable.Range(0, Lanes).Select(lane => numbers.Where((_, i) => i % Lanes == lane).ToArray()).ToArray();
        for (var lane = 0; lane < Lanes; lane++)
        {
            for (var other = 0; other < lane; other++)
                AssertUncorrelated(lanes[lane], lanes[other]);
        }
    }

    [Fact]
    public void One_bit_of_the_seed_changes_about_half_the_state() => Gen.Select(Gen.ULong, Gen.Int[0, 63]).ForAll(1_000, drawn =>
    {
        var (seed, bit) = drawn;
        var (before, after) = (new ulong[4], new ulong[4]);
        new StreamAddress(seed, 0).Expand(0, before);
        new StreamAddress(seed ^ (1UL << bit), 0).Expand(0, after);

        // Binomial(256, ½) has mean 128 and deviation 8.
        Assert.InRange(before.Zip(after, (x, y) => (int)ulong.PopCount(x ^ y)).Sum(), 128 - 40, 128 + 40);
    });

    [Fact]
    public void Similar_names_are_different_subjects()
    {
        string[] names = ["", "\0", "AB", "BA", "ab", "É", .. Enumerable.Range(0, 10_000).Select(i => $"issuer-{i}")];
        Assert.Equal(names.Length, names.Select(StreamAddress.SubjectOf).Distinct().Count());
    }

    [Fact]
    public void Uniforms_are_uniform() => GoodnessOfFit.Holds(Uniforms(Origin, rows: 400), u => u);

    [Fact]
    public void Exponentials_are_exponential()
    {
        var stream = new RandomStream<Lanes256>();
        stream.Restart(Origin);
        var draws = new RandomBuffer(new Row(), stream.FillExponential);

        GoodnessOfFit.Holds([.. Enumerable.Range(0, 200_000).Select(_ => draws.Next())], x => 1 - Math.Exp(-x));
    }

    [Fact]
    public void Extreme_bits_give_uniforms_strictly_between_zero_and_one()
    {
        // The first output is s₀ + s₃: no bits for the empty lane 0, and all bits for lane 1.
        var (stream, row) = (new RandomStream<Lanes256>(), new Row());
        stream.SetState(1, [0, 0, 0, ulong.MaxValue]);
        stream.FillUniform(row);

        Assert.Equal(Math.ScaleB(1, -53), row.Values[0]);
        Assert.Equal(1 - Math.ScaleB(1, -53), row.Values[1]);
    }

    [Fact]
    public void Draws_start_a_new_row_when_one_is_spent_or_discarded()
    {
        var fills = 0;
        var draws = new RandomBuffer(new Row(), row => row.Values.Fill(++fills));
        double[] numbers = [.. Enumerable.Range(0, Row.Length + 1).Select(_ => draws.Next())];
        draws.Discard();

        Assert.Equal([1, 2], numbers[^2..]);
        Assert.Equal(3, draws.Next());
    }

    private static void AssertUncorrelated(double[] left, double[] right) =>
        Near.Sampled(0, Correlation.Pearson(left, right), 1 / Math.Sqrt(left.Length));

    private static double[] Uniforms(StreamAddress address, int rows)
    {
        var stream = new RandomStream<Lanes256>();
        stream.Restart(address);
        using var pool = new RowPool();
        var row = pool.Rent();
        var numbers = new double[rows * Row.Length];
        for (var i = 0; i < rows; i++)
        {
            stream.FillUniform(row);
            row.Values.CopyTo(numbers.AsSpan(i * Row.Length));
        }

        return numbers;
    }

    /// <summary>The other lanes keep the state of all zeros, which gives zeros for ever.</summary>
    private sealed class OneLaneSeeded(int lane) : IKernel<ulong[]>
    {
        public ulong[] Run<T>()
            where T : unmanaged, ILanes<T>
        {
            var (stream, row) = (new RandomStream<T>(), new Row());
            stream.SetState(lane, [0, 0, 0, 1]);
            stream.FillBits(row.As<T>());
            return MemoryMarshal.Cast<double, ulong>(row.Values).ToArray();
        }
    }
}
