using System.Numerics;
using CreditCluster.Numerics.Algebra;
using CsCheck;

namespace CreditCluster.Numerics.Tests;

public sealed class AlgebraTests
{
    [Fact]
    public void A_band_matrix_undoes_its_own_product() => Gen.Select(Gen.Int[1, 40], Gen.Int).ForAll(50, drawn =>
    {
        var (size, random) = (drawn.Item1, new Random(drawn.Item2));
        var (matrix, product) = (new BandMatrix(size), new double[size]);
        double[] expected = [.. product.Select(_ => random.NextDouble())];
        for (var row = 0; row < size; row++)
        {
            for (var column = Math.Max(row - BandMatrix.Below, 0); column <= Math.Min(row + BandMatrix.Above, size - 1); column++)
                product[row] += expected[column] * (matrix[row, column - row] = random.NextDouble() + (row == column ? 5 : -0.5));
        }

        matrix.Factorise();
        matrix.Solve(product);
        Assert.All(expected.Zip(product), pair => Near.Absolute(pair.First, pair.Second, 1e-13));
    });

    [Fact]
    public void An_exponential_has_the_same_bits_whether_or_not_the_exponents_before_it_are_small() =>
        Gen.Select(Gen.Double[-0.5, 0.5], Gen.Double[-0.9, 0.9], Gen.Int[0, 20]).ForAll(500, drawn =>
        {
            var exponent = new Complex(drawn.Item1, drawn.Item2) / (1 << drawn.Item3);
            Complex After(Complex first)
            {
                var sum = new ComplexVector(8);
                sum.AddExp(0.7, new ComplexVector(8), 1, ComplexVector.Of(8, i => i == 0 ? first : exponent));
                return sum[7];
            }

            Assert.Equal(After(first: 3), After(first: 0));
            Near.Absolute(0, (After(first: 0) - 0.7 * Complex.Exp(exponent)).Magnitude, 1e-15);
        });

    [Fact]
    public void A_variable_that_repeats_an_earlier_one_gets_no_coefficient()
    {
        double[,] covariance = { { 4, 8, 2 }, { 8, 16, 4 }, { 2, 4, 10 } };

        Assert.Equal([0.5, 0, 2], new Cholesky(3, (i, j) => covariance[i, j], tolerance: 1e-12).Solve([6, 12, 21]));
    }
}
