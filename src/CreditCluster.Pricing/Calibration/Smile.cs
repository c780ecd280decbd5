using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Calibration;

/// <summary>An issuer's quoted options, condensed so that a search can value them thousands of times.</summary>
internal sealed class Smile
{
    private readonly IssuerQuotes quotes;

    /// <summary>The options on each swap, with their positions among the quotes.</summary>
    private readonly (SwapSmile Options, int[] Positions)[] swaps;

    /// <param name="knots">The times at which the model's parameters change.</param>
    public Smile(IssuerQuotes quotes, double[] knots)
    {
        this.quotes = quotes;
        var options = quotes.Options;
        double[] allKnots = [.. knots, .. quotes.Curve?.Hazard.Pieces.Select(piece => piece.Until) ?? []];
        (SwapSmile, int[]) SmileOf(int[] positions)
        {
            var onSwap = Array.ConvertAll(positions, position => options[position]);
            return (new SwapSmile(onSwap, quotes.Inputs.Discount, allKnots), positions);
        }

        var bySwap = Enumerable.Range(0, options.Length)
            .GroupBy(position => options[position].Underlying, SameCashFlows.Comparer);
        swaps = [.. bySwap.Select(positions => SmileOf([.. positions]))];
    }

    /// <summary>
    /// An option's implied volatility in a model, with deterministic interest rates, as Brigo and El-Bachir calibrate.
    /// An option that has no time value has the volatility 0.
    /// </summary>
    public static double ImpliedVol(CdsOption option, CreditMarket market, Dynamics dynamics)
    {
        var measures = AnalyticPricer.Value(option, new ModelledIssuer(market, dynamics)).Measures;
        if (measures[^1].Name == Measure.ImpliedVol)
            return measures[^1].Estimate.Value;

        // A price that is not finite gives NaN, which tells a search that the parameters are unusable.
        return 0 * measures[0].Estimate.Value;
    }

    /// <summary>Writes each implied volatility's relative error, times <paramref name="weight"/>.</summary>
    public void Errors(Dynamics dynamics, double weight, Span<double> errors)
    {
        var market = new CreditMarket(quotes.Inputs.Discount, dynamics.Survival, quotes.Inputs.Recovery);
        foreach (var (options, positions) in swaps)
        {
            var volatilities = options.ImpliedVols(market, dynamics);
            for (var i = 0; i < positions.Length; i++)
                errors[positions[i]] = weight * (volatilities[i] / quotes.Options[positions[i]].ImpliedVol - 1);
        }
    }
}
