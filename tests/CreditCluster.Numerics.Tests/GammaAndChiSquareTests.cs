using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CreditCluster.Numerics.Tests;

/// <summary>Expected distribution functions are MathNet's, and expected moments the textbook's.</summary>
public sealed class GammaAndChiSquareTests
{
    private const int Rows = 400;
    private const int Size = Rows * Row.Length;

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(2.7)]
    [InlineData(400)]
    public void Gamma_has_its_distribution_one_at_a_time_and_in_rows(double shape)
    {
        var stream = Stream();
        var sampler = new RejectionSampler(new RandomBuffer(new Row(), stream.FillUniform), new RandomBuffer(new Row(), stream.FillNormal));

        GoodnessOfFit.Holds([.. Enumerable.Range(0, Size).Select(_ => sampler.Gamma(shape))], x => LowerGamma(shape, x));
        GoodnessOfFit.Holds(Sample(row => stream.FillGamma(shape, row)), x => LowerGamma(shape, x));
    }

    [Fact]
    public void Gamma_has_its_share_of_both_far_tails_where_most_candidates_are_rejected()
    {
        var stream = Stream();
        var sample = Sample(row => stream.FillGamma(1, row), rows: 4_000);

        foreach (var share in new[] { 1e-2, 1e-3, 1e-4 })
        {
            var expected = share * sample.Length;
            var (low, high) = (-Math.Log(1 - share), -Math.Log(share));
            Near.Sampled(expected, sample.Count(x => x < low), Math.Sqrt(expected));
            Near.Sampled(expected, sample.Count(x => x > high), Math.Sqrt(expected));
        }
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(0.3, 0)]
    [InlineData(0.3, 2)]
    [InlineData(0.99, 60)]
    [InlineData(1, 60)]
    [InlineData(1.2, 5)]
    [InlineData(3, 0.1)]
    [InlineData(8, 100)]
    public void Noncentral_chi_square_is_a_Poisson_mixture_of_central_ones(double degrees, double noncentrality)
    {
        double Weight(int n) => noncentrality > 0 ? Poisson.PMF(noncentrality / 2, n) : n == 0 ? 1 : 0;
        double Cdf(double x) => Enumerable.Range(0, 200).Sum(n => Weight(n) * LowerGamma(degrees / 2 + n, x / 2));

        GoodnessOfFit.Holds(ChiSquares(degrees, noncentrality), Cdf);
    }

    [Theory]
    [InlineData(0.1, 0.5)]
    [InlineData(0.7, 300)]
    [InlineData(2, 4)]
    [InlineData(0.5, 1e12)]
    [InlineData(1e12, 1e12)]
    [InlineData(1e18, 3)]
    public void Noncentral_chi_square_has_its_moments_even_as_its_noise_vanishes(double degrees, double noncentrality)
    {
        var deviation = Math.Sqrt(2 * degrees + 4 * noncentrality);
        var scores = Array.ConvertAll(ChiSquares(degrees, noncentrality), x => (x - degrees - noncentrality) / deviation);
        var excessKurtosis = 48 * (degrees + 4 * noncentrality) / Math.Pow(deviation, 4);

        Near.Sampled(0, scores.Mean(), Math.Sqrt(1.0 / Size));
        Near.Sampled(1, scores.Variance(), Math.Sqrt((2 + excessKurtosis) / Size));
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(double.NaN, 1, double.NaN)]
    [InlineData(0.5, double.NaN, double.NaN)]
    [InlineData(double.PositiveInfinity, 1, double.PositiveInfinity)]
    public void Degenerate_parameters_are_not_rejected_for_ever(double degrees, double noncentrality, double expected) =>
        Assert.All(ChiSquares(degrees, noncentrality, rows: 1), drawn => Assert.Equal(expected, drawn));

    /// <summary>MathNet takes an x below 1e-15 for zero, where the first term of the series is exact.</summary>
    private static double LowerGamma(double shape, double x) =>
        shape == 0 ? 1
        : x < 1e-14 ? Math.Pow(x, shape) / SpecialFunctions.Gamma(shape + 1)
        : SpecialFunctions.GammaLowerRegularized(shape, x);

    /// <summary>The scale is a power of two, so that it is undone exactly.</summary>
    private static double[] ChiSquares(double degrees, double noncentrality, int rows = Rows)
    {
        const double Scale = 0.125;
        var stream = Stream();
        void Draw(Row row)
        {
            row.Values.Fill(Scale * noncentrality);
            stream.DrawChiSquare(degrees, Scale, row);
        }

        return Array.ConvertAll(Sample(Draw, rows), x => x / Scale);
    }

    private static double[] Sample(Action<Row> fill, int rows = Rows)
    {
        var (row, sample) = (new Row(), new double[rows * Row.Length]);
        for (var i = 0; i < rows; i++)
        {
            fill(row);
            row.Values.CopyTo(sample.AsSpan(i * Row.Length));
        }

        return sample;
    }

    private static RandomStream<Lanes256> Stream()
    {
        var stream = new RandomStream<Lanes256>();
        stream.Restart(new StreamAddress(Seed: 3, Subject: 0));
        return stream;
    }
}
