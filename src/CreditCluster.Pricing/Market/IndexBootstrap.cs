using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using MathNet.Numerics.RootFinding;

namespace CreditCluster.Pricing.Market;

/// <summary>Builds an index's market from its quotes, its constituents or both.</summary>
public static class IndexBootstrap
{
    /// <summary>The largest multiplier that is tried. A quote that needs more cannot belong to these names.</summary>
    private const double MaxMultiplier = 1 << 20;

    private const double RootAccuracy = 1e-13;

    /// <summary>Builds the market that reprices the index's quotes.</summary>
    /// <param name="constituents">The live names, each on a hazard curve; null if the index has only quotes.</param>
    /// <param name="negative">Whether to allow a negative hazard rate in an index without constituents.</param>
    /// <exception cref="PricingException">A quote cannot be repriced.</exception>
    public static IndexMarket Fit(
        IndexInputs inputs, CreditMarket[]? constituents, NegativeHazard negative = NegativeHazard.Fail)
    {
        if (constituents is null)
            return new IndexMarket(inputs, CurveOf(inputs, negative));

        var multipliers = inputs.Quotes.Length == 0 ? null : Multipliers(inputs, constituents);
        return new IndexMarket(inputs, constituents, multipliers);
    }

    private static HazardCurve CurveOf(IndexInputs inputs, NegativeHazard negative)
    {
        var curve = HazardBootstrap.Fit(inputs.Quotes, inputs.Discount, inputs.Recovery, NegativeHazard.Allow);
        var tooLow = inputs.Quotes.Where((_, i) => curve.Hazard.Pieces[i].Value < 0).FirstOrDefault();
        if (tooLow is null || negative == NegativeHazard.Allow)
            return curve;

        throw new PricingException(
            "negativeHazard", $"{tooLow.Description} is so low that it needs a negative hazard rate");
    }

    /// <summary>Solves for one multiplier per quote, from the shortest maturity to the longest.</summary>
    private static PiecewiseConstant Multipliers(IndexInputs inputs, CreditMarket[] constituents)
    {
        List<(double Until, double Value)> pieces = [];
        foreach (var quote in inputs.Quotes)
        {
            var upfrontLeg = quote.UpfrontLeg(inputs.Discount, inputs.Recovery);
            var upfrontPaid = LegPricer.RiskFreeValue(upfrontLeg, inputs.Discount);
            double BuyersValue(double multiplier)
            {
                var multipliers = new PiecewiseConstant([.. pieces, (quote.Schedule.Maturity, multiplier)]);
                return new IndexMarket(inputs, constituents, multipliers).BuyersValue(quote.Schedule) + upfrontPaid;
            }

            pieces.Add((quote.Schedule.Maturity, Solve(BuyersValue, quote)));
        }

        return new PiecewiseConstant(pieces);
    }

    private static double Solve(Func<double, double> buyersValue, CdsQuote quote)
    {
        if (buyersValue(0) > 0)
        {
            throw new PricingException(
                "negativeHazard", $"{quote.Description} is so low that the constituents need negative hazard rates");
        }

        var upper = 2.0;
        while (upper < MaxMultiplier && buyersValue(upper) < 0)
            upper *= 4;

        return Brent.TryFindRoot(buyersValue, 0, upper, RootAccuracy, maxIterations: 200, out var multiplier)
            ? multiplier
            : throw new PricingException(
                "noHazard", $"{quote.Description} is too high: no multiple of the constituents' hazards reaches it");
    }
}
