using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Contracts;
using MathNet.Numerics.RootFinding;
using static System.FormattableString;

namespace CreditCluster.Pricing.Market;

/// <summary>A swap that the market values at nothing when it pays <paramref name="Spread"/> a year.</summary>
public sealed record CdsQuote(SwapTerms Terms, double Spread);

/// <summary>Finds the hazard, flat between the quotes' maturities, that reprices each quote.</summary>
public static class HazardBootstrap
{
    /// <summary>Default within the hour. A quote that needs more cannot be met.</summary>
    private const double HighestHazard = 1e4;

    private const double Accuracy = 1e-14;

    /// <summary>What the inaccuracy of the earlier hazards can add to a swap's value. A quote missed by less has been met.</summary>
    private const double Negligible = 100 * Accuracy;

    /// <param name="quotes">In any order, with different maturities.</param>
    /// <exception cref="PricingException">No hazard from zero up reprices a quote.</exception>
    public static HazardCurve Fit(IEnumerable<CdsQuote> quotes, DiscountCurve discount, double recovery)
    {
        List<(double Until, double Value)> known = [];
        foreach (var quote in quotes.OrderBy(quote => quote.Terms.Maturity))
        {
            var maturity = quote.Terms.Maturity;
            var swap = quote.Terms.BuyersLeg(1 - recovery, quote.Spread);
            double ValueAt(double hazard) => ClosedForm.Value(swap, discount, new HazardCurve(new Steps([.. known, (maturity, hazard)])));

            known.Add((maturity, Solve(ValueAt, quote, guess: quote.Spread / (1 - recovery))));
        }

        return new HazardCurve(new Steps(known));
    }

    private static double Solve(Func<double, double> buyersValue, CdsQuote quote, double guess)
    {
        var atZero = buyersValue(0);
        if (atZero is >= 0 and <= Negligible)
            return 0;

        if (atZero > 0)
        {
            throw new PricingException(
                "negativeHazard", $"{Describe(quote)} is too low after the shorter quotes: it needs a negative hazard rate");
        }

        var high = Math.Max(2 * guess, 1e-4);
        while (buyersValue(high) < 0 && high < HighestHazard)
            high *= 4;

        if (Brent.TryFindRoot(buyersValue, 0, high, Accuracy, maxIterations: 200, out var hazard))
            return hazard;

        return Math.Abs(buyersValue(high)) <= Negligible
            ? high
            : throw new PricingException("noHazard", $"{Describe(quote)} is too high after the shorter quotes: no hazard rate reaches it");
    }

    private static string Describe(CdsQuote quote) =>
        Invariant($"the quote of {quote.Spread / BasisPoints.One:G10} bp at maturity {quote.Terms.Maturity:G6}");
}
