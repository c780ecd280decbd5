using CreditCluster.Numerics.Functions;
using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CreditCluster.Numerics.Tests;

/// <summary>Expected probabilities are MathNet's.</summary>
public sealed class NormalTests
{
    private const int Half = Row.Length / 2;

    [Fact]
    public void Both_halves_of_a_row_are_normal_and_independent()
    {
        var (stream, row) = (Stream(), new Row());
        List<double> first = [], second = [];
        for (var i = 0; i < 800; i++)
        {
            stream.FillNormal(row);
            first.AddRange(row.Values[..Half]);
            second.AddRange(row.Values[Half..]);
        }

        GoodnessOfFit.Holds([.. first], x => Normal.CDF(0, 1, x));
        GoodnessOfFit.Holds([.. second], x => Normal.CDF(0, 1, x));
        Near.Sampled(0, Correlation.Pearson(first, second), 1 / Math.Sqrt(first.Count));
        Near.Sampled(0, Correlation.Pearson(first.Select(x => x * x), second.Select(x => x * x)), 1 / Math.Sqrt(first.Count));
    }

    [Fact]
    public void Each_tail_has_its_share_beyond_three_four_and_five_deviations()
    {
        // Enough for 29 numbers beyond five deviations on each side.
        const int Rows = 200_000;
        var (stream, row) = (Stream(), new Row());
        List<double> outliers = [];
        for (var i = 0; i < Rows; i++)
        {
            stream.FillNormal(row);
            foreach (var z in row.Values)
            {
                if (Math.Abs(z) > 3)
                    outliers.Add(z);
            }
        }

        foreach (var level in new[] { 3, 4, 5 })
        {
            var expected = Normal.CDF(0, 1, -level) * Rows * Row.Length;
            Near.Sampled(expected, outliers.Count(z => z > level), Math.Sqrt(expected));
            Near.Sampled(expected, outliers.Count(z => z < -level), Math.Sqrt(expected));
        }
    }

    [Fact]
    public void Box_Muller_follows_its_formula_on_any_bits_and_on_the_extremes()
    {
        var extremes = Gen.OneOfConst(0UL, 1UL, 1UL << 12, 1UL << 63, (1UL << 63) - 1, ulong.MaxValue - 1, ulong.MaxValue);
        var bits = Gen.OneOf(extremes, Gen.ULong, Gen.Select(Gen.ULong, Gen.Int[0, 63], (any, shift) => any >> shift));
        Gen.Select(bits, bits).ForAll(3_000, drawn =>
        {
            var (radiusBits, angleBits) = drawn;
            var radius = Math.Sqrt(-2 * Math.Log(Uniform(radiusBits)));
            var angle = Math.PI * (Math.ScaleB(angleBits % (1UL << 52), -52) - 0.5);

            var (x, y) = Point(radiusBits, angleBits);

            Near.Absolute(radius * Math.Cos(angle) * (angleBits >= 1UL << 63 ? 1 : -1), x, 2e-15 * radius);
            Near.Absolute(radius * Math.Sin(angle), y, 2e-15 * radius);
        });
    }

    [Fact]
    public void Normals_reach_beyond_eight_and_a_half_deviations_on_both_sides()
    {
        var reach = Math.Sqrt(2 * 53 * Math.Log(2));
        Near.Relative(reach, Point(0, (1UL << 63) + (1UL << 51)).X, 1e-15);
        Near.Relative(-reach, Point(0, 1UL << 51).X, 1e-15);
    }

    private static double Uniform(ulong bits) => Math.ScaleB((bits >> 12) + 0.5, -52);

    private static (double X, double Y) Point(ulong radiusBits, ulong angleBits)
    {
        var s = Elementary.ReduceLog(RandomStream<Lanes128>.Uniform(Lanes128.FromBits(radiusBits)), out var k);
        BoxMuller.Point(BoxMuller.SquaredRadius(s, k), Lanes128.FromBits(angleBits), out var x, out var y);
        return (x.First, y.First);
    }

    private static RandomStream<Lanes256> Stream()
    {
        var stream = new RandomStream<Lanes256>();
        stream.Restart(new StreamAddress(Seed: 1, Subject: 0));
        return stream;
    }
}
