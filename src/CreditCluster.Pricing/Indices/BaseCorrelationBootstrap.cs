using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using MathNet.Numerics.RootFinding;
using static System.FormattableString;

namespace CreditCluster.Pricing.Indices;

/// <summary>Solves for the base correlation at each quoted tranche's detachment, from the lowest up.</summary>
public static class BaseCorrelationBootstrap
{
    private const string ErrorCode = "noBaseCorrelation";

    /// <summary>Where the search for the first correlation starts. Each later one starts at the one before.</summary>
    private const double FirstGuess = 0.3;

    private const double FirstStep = 0.15;
    private const double RootAccuracy = 1e-12;

    /// <summary>A correlation of 0 or 1 reaches a quote that it misses by at most this share of the tranche.</summary>
    private const double EndTolerance = 1e-8;

    /// <summary>The base correlations that reprice the quotes.</summary>
    /// <remarks>
    /// A quote whose value does not depend on the correlation at its detachment gives no point, and is not repriced.
    /// Such are those of a tranche that past defaults have wiped out, and of one that detaches at 100%.
    /// </remarks>
    /// <param name="quotes">Quotes of one maturity that adjoin from 0, in order.</param>
    /// <exception cref="PricingException">No correlation reaches a quote, or no quote gives a point.</exception>
    public static BaseCorrelations Fit(TrancheQuote[] quotes, IndexMarket market, CancellationToken cancellation)
    {
        var pool = new TranchePool(market, quotes[0].Schedule);
        List<(double Detachment, double Correlation)> points = [];
        var correlation = FirstGuess;
        var below = new BaseTranche(pool, quotes[0].Attachment, correlation, cancellation).Expected();
        foreach (var quote in quotes)
        {
            Dictionary<double, WriteDowns> tried = [];
            BaseTranche BaseAt(double trial) => new(pool, quote.Detachment, trial, cancellation);
            WriteDowns WriteDownsAt(double trial) =>
                tried.TryGetValue(trial, out var known) ? known : tried[trial] = BaseAt(trial).Expected();

            var outstanding = pool.Outstanding(quote.Attachment, quote.Detachment);
            double BuyersValue(double trial)
            {
                var (protection, annuity) = (WriteDownsAt(trial) - below).Legs(pool, outstanding);
                return (protection - quote.Coupon * annuity) / outstanding - quote.Upfront * pool.SettlementDiscount;
            }

            if (outstanding > 0 && BaseAt(correlation).DependsOnCorrelation)
            {
                correlation = Solve(BuyersValue, correlation) ?? throw Unreached(quote, BuyersValue(correlation));
                points.Add((quote.Detachment, correlation));
            }

            below = WriteDownsAt(correlation);
        }

        return points.Count > 0
            ? new BaseCorrelations([.. points])
            : throw new PricingException(
                ErrorCode, $"{Description(quotes[^1])} does not depend on correlation, and nor does any other");
    }

    /// <summary>The correlation from 0 to 1 at which a quoted tranche is worth zero; null if there is none.</summary>
    /// <remarks>
    /// Correlation lowers a base tranche's losses, and so the buyer's value. It raises the value only of a tranche that
    /// detaches above the greatest possible loss, so that direction is searched second.
    /// </remarks>
    private static double? Solve(Func<double, double> buyersValue, double guess)
    {
        var atGuess = buyersValue(guess);
        if (Math.Abs(atGuess) <= RootAccuracy)
            return guess;

        var step = atGuess > 0 ? FirstStep : -FirstStep;
        return Search(buyersValue, guess, step) ?? Search(buyersValue, guess, -step);
    }

    /// <summary>Takes steps of doubling length in one direction until they pass a root, and then finds it.</summary>
    private static double? Search(Func<double, double> buyersValue, double from, double step)
    {
        for (var end = step > 0 ? 1 : 0; from != end; step *= 2)
        {
            var to = Math.Clamp(from + step, 0, 1);
            var low = Math.Min(from, to);
            var high = Math.Max(from, to);
            if (buyersValue(from) * buyersValue(to) <= 0)
                return Brent.TryFindRoot(buyersValue, low, high, RootAccuracy, 200, out var root) ? root : null;

            from = to;
        }

        return Math.Abs(buyersValue(from)) <= EndTolerance ? from : null;
    }

    private static PricingException Unreached(TrancheQuote quote, double buyersValue)
    {
        var fault = buyersValue > 0 ? "too low" : "too high";
        return new(ErrorCode, $"{Description(quote)} is {fault}: no base correlation from 0 to 1 reaches it");
    }

    private static string Description(TrancheQuote quote) =>
        Invariant($"the quote of {quote.Coupon / BasisPoints.One:G10} bp") +
        (quote.Upfront == 0 ? "" : Invariant($" and {100 * quote.Upfront:G10}% upfront")) +
        Invariant($" for the tranche from {100 * quote.Attachment:G10}% to {100 * quote.Detachment:G10}%");
}
