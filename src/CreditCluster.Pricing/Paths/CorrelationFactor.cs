using CreditCluster.Numerics.Algebra;

namespace CreditCluster.Pricing.Paths;

/// <summary>
/// The Cholesky factor of some issuers' correlations. It makes each issuer's normal from an independent one of its own
/// and from those of the issuers before it.
/// </summary>
/// <remarks>
/// Where all pairs have one correlation, each column of the factor is constant below the diagonal. One running sum
/// then serves for the earlier issuers, so a step costs time in proportion to the issuers, for either sign.
/// </remarks>
internal sealed class CorrelationFactor
{
    /// <summary>An issuer takes no normal of its own if the earlier ones leave only this much variance.</summary>
    private const double Tolerance = 1e-12;

    /// <summary>Factorises the correlations.</summary>
    /// <param name="issuers">The issuers' numbers, in the order in which they are simulated.</param>
    public CorrelationFactor(IntensityCorrelation correlation, int[] issuers)
    {
        Own = new double[issuers.Length];
        Earlier = Array.ConvertAll(issuers, _ => Array.Empty<(int, double)>());
        if (correlation.OfAllPairs != 0)
        {
            OnAllLater = FactoriseConstant(correlation.OfAllPairs);
            return;
        }

        foreach (var block in correlation.Blocks(issuers))
            FactoriseBlock(block, (i, j) => correlation.Between(issuers[block[i]], issuers[block[j]]));
    }

    /// <summary>Each issuer's loading on its own normal.</summary>
    public double[] Own { get; }

    /// <summary>Each issuer's loadings on earlier issuers' normals, where correlations are given by pair.</summary>
    public (int Issuer, double Loading)[][] Earlier { get; }

    /// <summary>The loading of all later issuers on each one's normal; null unless all pairs are alike.</summary>
    public double[]? OnAllLater { get; }

    private double[] FactoriseConstant(double correlation)
    {
        var loadings = new double[Own.Length];
        var explained = 0.0;
        for (var issuer = 0; issuer < Own.Length && 1 - explained > Tolerance; issuer++)
        {
            Own[issuer] = Math.Sqrt(1 - explained);
            loadings[issuer] = (correlation - explained) / Own[issuer];
            explained += loadings[issuer] * loadings[issuer];
        }

        return loadings;
    }

    private void FactoriseBlock(int[] block, Func<int, int, double> correlation)
    {
        var rows = new Cholesky(block.Length, correlation, Tolerance).Rows;
        foreach (var (i, issuer) in block.Index())
        {
            // Rounding in a nearly singular matrix must not change a Brownian motion's variance.
            var length = Math.Sqrt(rows[i].Sum(loading => loading * loading));
            var row = Array.ConvertAll(rows[i], loading => loading / length);
            Own[issuer] = row[i];
            Earlier[issuer] = [.. block.Take(i).Zip(row).Where(each => each.Second != 0)];
        }
    }
}
