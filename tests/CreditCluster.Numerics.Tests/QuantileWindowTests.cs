using CreditCluster.Numerics.Statistics;
using CsCheck;

namespace CreditCluster.Numerics.Tests;

/// <summary>The expected quantiles come from sorting the whole sample.</summary>
public sealed class QuantileWindowTests
{
    /// <summary>Each maps a uniform number to a value: smooth, mostly zeros, capped, a few atoms, and zeros of either sign.</summary>
    private static readonly Func<double, double>[] Laws =
    [
        u => -1e5 * Math.Log(1 - u),
        u => 1e7 * Math.Max(u - 0.97, 0),
        u => Math.Min(-1e5 * Math.Log(1 - u), 150_000),
        u => 0.1 * Math.Floor(7 * u),
        u => u < 0.5 ? -0.0 : 0.0,
    ];

    [Fact]
    public void The_bin_of_the_quantile_holds_the_sorted_samples_however_the_parts_are_merged() =>
        Gen.Select(Gen.Int[0, Laws.Length - 1], Gen.OneOfConst(0.01, 0.5, 0.95, 0.999), Gen.Int[1, 20_000], Gen.Int).ForAll(60, drawn =>
        {
            var (law, level, count, seed) = drawn;
            var values = Draw(Laws[law], count, seed);
            var window = Merged(values, level, new Random(seed));
            Array.Sort(values);

            // The standard error of a quantile reads the ranks within five deviations of its own.
            Assert.Equal(count, window.Count);
            foreach (var deviations in new[] { -5, 0, 5 })
            {
                var rank = (int)Math.Clamp(Math.Ceiling(count * level + deviations * Math.Sqrt(count * level * (1 - level))), 1, count);
                var (least, most) = BinOf(window, rank);
                Assert.InRange(values[rank - 1], least, most);
                Assert.InRange(most, least, 1.004 * least);
            }
        });

    [Theory]
    [InlineData(1, 0.0)]
    [InlineData(3, 0.1 * 6)]
    public void A_value_that_is_alone_in_its_bin_is_recovered_exactly(int law, double atom)
    {
        var window = Merged(Draw(Laws[law], 20_000, seed: 1), level: 0.95, new Random(2));

        Assert.Equal((atom, atom), BinOf(window, rank: 19_000));
    }

    [Fact]
    public void A_larger_sample_takes_fewer_bytes()
    {
        static int Size(int count) => Bytes.Of(Filled(Draw(Laws[0], count, seed: 3), level: 0.95).Write).Length;

        Assert.InRange(Size(200_000), 1, Size(20_000));
    }

    private static double[] Draw(Func<double, double> law, int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => law(random.NextDouble()))];
    }

    private static QuantileWindow Filled(double[] values, double level)
    {
        var window = new QuantileWindow(level);
        foreach (var block in values.Chunk(512))
            window.Add(block);

        return window;
    }

    /// <summary>Cuts the sample at random places, and merges its parts as they are read back from their bytes.</summary>
    private static QuantileWindow Merged(double[] values, double level, Random random)
    {
        var cut = random.Next(values.Length);
        var isCut = cut > 0 && random.Next(5) > 1;
        var window = isCut ? Merged(values[..cut], level, random) : Filled(values, level);
        if (isCut)
            window.Append(Merged(values[cut..], level, random));

        return QuantileWindow.Read(new BinaryReader(new MemoryStream(Bytes.Of(window.Write))));
    }

    private static (double Least, double Most) BinOf(QuantileWindow window, int rank)
    {
        var counted = 0.0;
        var (_, least, most) = window.Bins().First(bin => (counted += Math.Round(bin.Weight * window.Count)) >= rank);
        return (least, most);
    }
}
