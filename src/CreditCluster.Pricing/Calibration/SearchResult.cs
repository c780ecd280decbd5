using CreditCluster.Numerics.Optimisation;

namespace CreditCluster.Pricing.Calibration;

/// <summary>Where the search from one start ended.</summary>
/// <param name="Score">The sum of squares; for an infeasible result, the size of the constraint violation.</param>
/// <param name="Point">The end point, in the coordinates of the search.</param>
public sealed record SearchResult(int Start, Convergence Convergence, double Score, double[] Point)
{
    /// <summary>For the best result of a <see cref="WarmStart"/>, how many starts that made; otherwise null.</summary>
    public int? StartsMade { get; init; }

    /// <summary>
    /// The fixed rule for choosing among starts: a result that converged beats one that did not, and then the lower
    /// score wins. A later start has to be clearly lower, so that among equal fits the user's own guess is kept.
    /// </summary>
    public bool Beats(SearchResult earlier) =>
        Convergence == earlier.Convergence
            ? Score < (1 - 1e-4) * earlier.Score - 1e-12
            : Convergence < earlier.Convergence;

    internal static SearchResult Of(int start, LeastSquaresResult search)
    {
        var score = search.Convergence == Convergence.Infeasible ? search.Violation : search.SumOfSquares;
        return new SearchResult(start, search.Convergence, score, search.Point);
    }
}
