using System.Numerics;
using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Formulas;

namespace CreditCluster.Pricing.Models.SquareRoot;

/// <summary>
/// Writes the binomial probability of n defaults among N names, given Λ = ∫λ, as Σ weight × exp(−vΛ) over complex
/// nodes v, so that an affine model's transform gives its mean.
/// </summary>
/// <remarks>
/// Expanding (1 − e^(−Λ))ⁿ would lose every digit in a large pool. Instead, let a Poisson number of events, with mean
/// NΛ, each fall on a name at random: the defaults are the names on which any falls. The events' generating function
/// exp(−N(1 − z)Λ) is inverted by the discrete Fourier transform on a circle (Abate and Whitt, 1992).
/// </remarks>
internal sealed class DefaultCountRule
{
    /// <summary>The radius to the power of the number of nodes, which bounds the error of aliasing.</summary>
    private const double Aliasing = 1e-8;

    /// <summary>A number of events is left out if it leaves few enough defaults with a lower probability.</summary>
    private const double Negligible = 1e-10;

    private const int MaxNodes = 2000;

    /// <param name="maxDefaults">The greatest n that is wanted, which is below the number of names.</param>
    /// <exception cref="PricingException">Too many nodes are needed.</exception>
    public DefaultCountRule(int names, int maxDefaults)
    {
        var occupancy = Occupancy(names, maxDefaults);
        var count = occupancy.Count;
        var logRadius = Elementary.Log(Aliasing) / count;
        var radius = Elementary.Exp(logRadius);
        Complex[] roots =
            [.. Enumerable.Range(0, count).Select(j => ComplexElementary.Exp(new(0, 2 * Math.PI * j / count)))];

        Radius = radius;
        Nodes = Array.ConvertAll(roots, root => names * (1 - radius * root));
        Weights = [.. Enumerable.Range(0, maxDefaults + 1).Select(_ => new Complex[count])];
        foreach (var (events, probabilities) in occupancy.Index())
        {
            var scale = Elementary.Exp(-logRadius * events) / count;
            foreach (var (defaults, probability) in probabilities.Index().Where(each => each.Item > 1e-20))
            {
                for (var j = 0; j < count; j++)
                    Weights[defaults][j] += scale * probability * Complex.Conjugate(roots[j * events % count]);
            }
        }
    }

    /// <summary>The radius of the circle of z, which is below 1.</summary>
    public double Radius { get; }

    public Complex[] Nodes { get; }

    /// <summary>The weights, by number of defaults and node.</summary>
    public Complex[][] Weights { get; }

    /// <summary>For each number of events that matters, the probability of each number of defaults.</summary>
    private static List<double[]> Occupancy(int names, int maxDefaults)
    {
        List<double[]> rows = [];
        var row = new double[maxDefaults + 1];
        row[0] = 1;
        while (row.Sum() > Negligible)
        {
            if (rows.Count == MaxNodes)
                throw FourierContour.NoConvergence();

            rows.Add(row);
            var next = new double[row.Length];
            for (var n = 1; n < next.Length; n++)
                next[n] = (row[n] * n + row[n - 1] * (names - n + 1)) / names;

            row = next;
        }

        return rows;
    }
}
