using CreditCluster.Numerics.Optimisation;

namespace CreditCluster.Pricing.Calibration;

/// <summary>
/// A calibration that starts from an earlier fit. It makes the usual starts as well only if there is a sign that they
/// would fit much better.
/// </summary>
public static class WarmStart
{
    /// <summary>This many of the usual starts are always made, as a check.</summary>
    private const int CheckingStarts = 2;

    /// <summary>A sum of squares is much worse than another above this multiple of it.</summary>
    private const double WorseFactor = 1.5;

    /// <summary>Errors of about the size that the rounding of quotes makes, which count as none.</summary>
    private static readonly FitErrors Negligible = new(Prices: 1e-5, Volatilities: 1e-4, Probabilities: 1e-5);

    /// <summary>Searches from the earlier parameters, and returns the best result of all the starts made.</summary>
    /// <param name="earlier">A fit of the calibrator's model.</param>
    public static SearchResult RunFrom(
        this Calibrator calibrator, EarlierFit earlier, CancellationToken cancellation = default)
    {
        var search = calibrator.Search(calibrator.Space.PointOf(earlier.Parameters), () => null, cancellation);
        var warm = SearchResult.Of(start: 0, search);
        bool IsMuchWorseThan(double score) => warm.Score > WorseFactor * score + calibrator.ScoreOf(Negligible);

        var isInDoubt = warm.Convergence != Convergence.Converged
            || IsMuchWorseThan(calibrator.ScoreOf(earlier.Errors));
        var best = warm;
        var checks = Math.Min(CheckingStarts, calibrator.Starts);
        for (var start = 0; start < checks && !isInDoubt; start++)
        {
            var check = calibrator.Run(start, () => search, cancellation);
            isInDoubt = check.Convergence == Convergence.Converged && IsMuchWorseThan(check.Score);
            best = check.Beats(best) ? check : best;
        }

        for (var start = 0; start < calibrator.Starts && isInDoubt; start++)
        {
            var usual = calibrator.Run(start, cancellation);
            best = usual.Beats(best) ? usual : best;
        }

        return best with { StartsMade = 1 + (isInDoubt ? calibrator.Starts : checks) };
    }
}
