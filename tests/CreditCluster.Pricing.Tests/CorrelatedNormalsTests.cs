using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.RandomNumbers;
using CreditCluster.Pricing.Paths;
using CsCheck;
using MathNet.Numerics.Statistics;

namespace CreditCluster.Pricing.Tests;

public sealed class CorrelatedNormalsTests
{
    [Theory]
    [InlineData(0, 4)]
    [InlineData(0.3, 60)]
    [InlineData(0.999999, 20)]
    [InlineData(1, 5)]
    [InlineData(-0.1, 8)]
    [InlineData(-0.02, 51)]
    [InlineData(-1, 2)]
    public void The_factor_of_one_correlation_reproduces_the_matrix_even_where_that_is_singular(double correlation, int count) =>
        AssertReproduces(OfAllPairs(correlation), [.. Enumerable.Range(0, count)], (_, _) => correlation);

    [Fact]
    public void The_factor_of_pairs_reproduces_the_matrix_for_any_of_the_issuers_in_any_order() => Gen.Int.ForAll(60, seed =>
    {
        // Each issuer is a direction in one of three planes, so there are independent blocks, and those of three are singular.
        var random = new Random(seed);
        var issuers = Enumerable.Range(0, 12).ToArray();
        var places = Array.ConvertAll(issuers, _ => (Plane: random.Next(3), Angle: random.Next(12) * Math.PI / 6));
        double Between(int i, int j) => places[i].Plane == places[j].Plane ? Math.Cos(places[i].Angle - places[j].Angle) : 0;
        var pairs = from i in issuers
                    from j in issuers
                    where i < j && Between(i, j) != 0
                    select KeyValuePair.Create((i, j), Between(i, j));
        var correlation = new IntensityCorrelation(0, pairs.ToDictionary());
        random.Shuffle(issuers);

        AssertReproduces(correlation, issuers[..9], Between);
    });

    [Theory]
    [InlineData(0.6, 0.6, 0.6)]
    [InlineData(-0.5, -0.5, -0.5)]
    [InlineData(0.7, 0, -0.4)]
    [InlineData(0, -1, 0)]
    public void The_normals_are_standard_and_have_the_correlations_within_a_step_and_none_across(double ab, double ac, double bc)
    {
        var pairs = new Dictionary<(int, int), double> { [(0, 1)] = ab, [(0, 2)] = ac, [(1, 2)] = bc };
        var correlation = ab == ac ? OfAllPairs(ab) : new(0, pairs.Where(pair => pair.Value != 0).ToDictionary());
        var normals = new Draws(new CorrelationFactor(correlation, [0, 1, 2])).Run(Kernels.Widest);
        var error = 1 / Math.Sqrt(normals[0].Count);

        Assert.All(normals, ofIssuer => Near.Sampled(1, ofIssuer.Variance(), Math.Sqrt(2) * error));
        foreach (var ((i, j), expected) in pairs)
        {
            Near.Sampled(expected, Correlation.Pearson(normals[i], normals[j]), (1 - expected * expected) * error, bias: 1e-12);
            Near.Sampled(0, Correlation.Pearson(normals[i][Row.Length..], normals[j][..^Row.Length]), error);
        }
    }

    private static IntensityCorrelation OfAllPairs(double correlation) => IntensityCorrelation.None with { OfAllPairs = correlation };

    private static void AssertReproduces(IntensityCorrelation correlation, int[] issuers, Func<int, int, double> expected)
    {
        var factor = new CorrelationFactor(correlation, issuers);
        double[] LoadingsOf(int row)
        {
            var loadings = new double[issuers.Length];
            factor.OnAllLater?[..row].CopyTo(loadings, 0);
            foreach (var (earlier, loading) in factor.Earlier[row])
                loadings[earlier] = loading;

            loadings[row] = factor.Own[row];
            return loadings;
        }

        var rows = issuers.Select((issuer, row) => (Issuer: issuer, Loadings: LoadingsOf(row))).ToList();
        foreach (var (one, other) in rows.SelectMany(_ => rows, (one, other) => (one, other)))
        {
            var product = one.Loadings.Zip(other.Loadings, (a, b) => a * b).Sum();
            Near.Absolute(one.Issuer == other.Issuer ? 1 : expected(one.Issuer, other.Issuer), product, 1e-12);
        }
    }

    /// <summary>Each issuer's normals, step after step.</summary>
    private sealed class Draws(CorrelationFactor factor) : IKernel<List<double>[]>
    {
        public List<double>[] Run<T>()
            where T : unmanaged, ILanes<T>
        {
            using var rows = new RowPool();
            var normals = new CorrelatedNormals<T>(factor, rows);
            var drawn = Array.ConvertAll(factor.Own, _ => new List<double>());
            for (var issuer = 0; issuer < drawn.Length; issuer++)
                normals.Restart(issuer, new StreamAddress(Seed: 1, Subject: (ulong)issuer));

            foreach (var steps in new[] { CorrelatedNormals<T>.MaxSteps, 3, CorrelatedNormals<T>.MaxSteps, 5 })
            {
                normals.BeginSteps(steps);
                foreach (var (issuer, values) in drawn.Index())
                {
                    for (var step = 0; step < steps; step++)
                        values.AddRange(normals.Draw(issuer, step).Values);
                }
            }

            return drawn;
        }
    }
}
