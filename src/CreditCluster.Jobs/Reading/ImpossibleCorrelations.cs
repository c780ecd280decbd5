using System.Runtime.CompilerServices;
using CreditCluster.Pricing.Paths;

namespace CreditCluster.Jobs.Reading;

/// <summary>Finds issuers whose matrix of correlations is not positive semidefinite.</summary>
/// <remarks>
/// A matrix has no eigenvalue below −ε exactly if it has a Cholesky factor once ε is added to its diagonal. So a
/// singular matrix passes, and no pivot of 0 needs a rule of its own.
/// </remarks>
internal static class ImpossibleCorrelations
{
    /// <summary>That ε for each issuer of a block, since the effect of rounding grows with the matrix.</summary>
    private const double TolerancePerIssuer = 1e-14;

    /// <summary>The search for fewer issuers ends once the cubes of its matrices' sizes have this sum.</summary>
    private const double SearchBudget = 4e9;

    /// <summary>A few of the issuers that are impossible by themselves, in order; null if all are possible.</summary>
    public static int[]? Find(int[] issuers, IntensityCorrelation correlation)
    {
        var diagonal = 1 + TolerancePerIssuer * issuers.Length;
        if (ShortestImpossibleStart(issuers, correlation, diagonal) is not { } impossible)
            return null;

        // The last issuer of a shortest impossible start is needed. It moves to the front, followed by the issuers most
        // correlated with it, so that the next start is short. This ends when only needed issuers are left.
        var work = 0.0;
        for (var needed = 0; needed < impossible.Length && work < SearchBudget; needed++)
        {
            var last = impossible[^1];
            var rest = impossible[needed..^1].OrderByDescending(other => Math.Abs(correlation.Between(last, other)));
            int[] reordered = [.. impossible[..needed], last, .. rest];
            impossible = ShortestImpossibleStart(reordered, correlation, diagonal) ?? reordered;
            work += (double)impossible.Length * impossible.Length * impossible.Length;
        }

        return [.. impossible.Order()];
    }

    /// <summary>The issuers up to the first whose pivot is not positive; null if there is none.</summary>
    private static int[]? ShortestImpossibleStart(int[] issuers, IntensityCorrelation correlation, double diagonal)
    {
        // Each column of the factor is kept from the diagonal down.
        var columns = new double[issuers.Length][];
        var row = new double[issuers.Length];
        for (var i = 0; i < issuers.Length; i++)
        {
            for (var k = 0; k < i; k++)
                row[k] = correlation.Between(issuers[i], issuers[k]);

            row[i] = diagonal;
            for (var k = 0; k < i; k++)
            {
                var loading = row[k] / columns[k][0];
                columns[k][i - k] = loading;
                if (loading != 0)
                    SubtractScaled(row.AsSpan(k + 1, i - k), loading, columns[k].AsSpan(1, i - k));
            }

            if (!(row[i] > 0))
                return issuers[..(i + 1)];

            columns[i] = new double[issuers.Length - i];
            columns[i][0] = Math.Sqrt(row[i]);
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SubtractScaled(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        for (var i = 0; i < target.Length; i++)
            target[i] -= scale * source[i];
    }
}
