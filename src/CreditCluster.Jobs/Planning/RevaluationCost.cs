using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Jobs.Planning;

/// <summary>Estimates what one scenario costs for trades that are not simulated, in Monte Carlo path steps.</summary>
internal static class RevaluationCost
{
    /// <summary>One quote of one curve, bootstrapped in vector lanes.</summary>
    private const double QuoteCost = 40;

    /// <summary>One standard swap, valued in vector lanes.</summary>
    private const double StandardSwapCost = 20;

    /// <summary>Fitting a stochastic model to a curve, for each quote.</summary>
    private const double ModelQuoteCost = 3e4;

    /// <summary>One issuer in a basket's recursion, or in an index tranche.</summary>
    private const double BasketIssuerCost = 2e5;

    /// <summary>One curve in an index's swap, and in the fit of the index to one quote.</summary>
    private const double IndexCurveCost = 1e3;

    private const double IndexFitCost = 1e4;
    private const double IndexOptionCost = 6e5;

    /// <summary>The cost of trades on one issuer, basket or index, with that of building their curves.</summary>
    public static double Of(Job job, Trade[] trades)
    {
        var tradesCost = trades.Sum(trade => Of(job, trade));
        if (trades[0].Index is { } index)
            return tradesCost + IndexFitCost * CurveCount(index) * Math.Max(index.Inputs.Quotes.Length, 1);

        var fitsModels = !Array.TrueForAll(trades, trade => IsStandardSwap(job, trade));
        double CostOf(Issuer issuer) => issuer.Inputs.Quotes.Length
            * (fitsModels && issuer.Model is not DeterministicModel ? ModelQuoteCost : QuoteCost);

        return tradesCost + trades[0].Issuers.Sum(issuer => CostOf(job.Issuers[issuer]));
    }

    /// <summary>The cost of one trade, once its curves are built.</summary>
    public static double Of(Job job, Trade trade) => trade.Terms switch
    {
        BasketContract => BasketIssuerCost * trade.Issuers.Length,
        IndexTranche => BasketIssuerCost * CurveCount(trade.Index!),
        IndexOption => IndexOptionCost + IndexCurveCost * CurveCount(trade.Index!),
        IndexCds => IndexCurveCost * CurveCount(trade.Index!),
        _ when IsStandardSwap(job, trade) => StandardSwapCost,
        _ => SingleNameValuation.CostOfOneValuation(job, trade),
    };

    private static int CurveCount(CreditIndex index) => Math.Max(index.Constituents.Length, 1);

    /// <summary>Whether a trade is likely to take the fast path. Only its fitted model can say for certain.</summary>
    private static bool IsStandardSwap(Job job, Trade trade) =>
        trade is { Terms: Cds, Method: PricingMethod.Analytic } && job.Issuers[trade.Issuers[0]].Model.FollowsCurve;
}
