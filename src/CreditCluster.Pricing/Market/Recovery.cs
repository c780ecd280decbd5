using CreditCluster.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CreditCluster.Pricing.Market;

/// <summary>The share that is recovered at default. A random one is independent of all else.</summary>
public sealed class Recovery
{
    /// <summary>Exact for polynomials up to degree 63, and so for exp(−x∫λ) at any hazard that leaves a bond some value.</summary>
    private const int BetaNodes = 32;

    private readonly Lazy<(double Share, double Weight)[]> law;

    private Recovery(double? mean, Func<(double Share, double Weight)[]> law)
    {
        this.law = new(law);
        Mean = mean ?? Law.Sum(node => node.Share * node.Weight);
    }

    public double Mean { get; }

    /// <summary>A quadrature rule for its law.</summary>
    internal (double Share, double Weight)[] Law => law.Value;

    public static implicit operator Recovery(double certain) => new(certain, () => [(certain, 1)]);

    /// <summary>With a density in proportion to x^(p − 1) (1 − x)^(q − 1).</summary>
    public static Recovery Beta(double p, double q) => new(p / (p + q), () => GaussJacobi(p, q));

    /// <summary>1/(1 + e^−z) for a normal z.</summary>
    public static Recovery LogitNormal(double mean, double deviation) => new(null, () =>
    {
        // The trapezoid rule is exact to rounding while its step is small beside the logistic's poles, π/deviation away.
        var step = 0.25 / Math.Max(deviation, 0.5);
        var reach = (int)(8.5 / step);
        var normals = Enumerable.Range(-reach, 2 * reach + 1).Select(i => i * step);
        return [.. normals.Select(z => (1 / (1 + Elementary.Exp(-mean - deviation * z)), step * Gaussian.Density(z)))];
    });

    internal Recovery Plus(double amount) => new(Mean + amount, () => Array.ConvertAll(Law, node => (node.Share + amount, node.Weight)));

    /// <summary>Golub and Welsch's method, with the recurrence taken from the beta law's continued fraction, which has no 0/0.</summary>
    private static (double, double)[] GaussJacobi(double p, double q)
    {
        double Term(int k)
        {
            var n = k / 2;
            return k == 0 ? 0
                : k == 1 ? p / (p + q)
                : (k % 2 == 0 ? n * (n + q - 1) : (n + p) * (n + p + q - 1)) / ((k + p + q - 2) * (k + p + q - 1));
        }

        var jacobi = Matrix<double>.Build.Dense(BetaNodes, BetaNodes);
        for (var n = 0; n < BetaNodes; n++)
        {
            jacobi[n, n] = Term(2 * n) + Term(2 * n + 1);
            if (n > 0)
                jacobi[n, n - 1] = jacobi[n - 1, n] = Math.Sqrt(Term(2 * n - 1) * Term(2 * n));
        }

        var eigen = jacobi.Evd(Symmetricity.Symmetric);
        return [.. eigen.EigenValues.Zip(eigen.EigenVectors.Row(0), (node, first) => (node.Real, first * first))];
    }
}
