namespace CreditCluster.Pricing.Market;

/// <summary>What an issuer's curve is made from.</summary>
/// <param name="Quotes">In order of maturity. Empty where the curve is given as <paramref name="Hazard"/>, or there is none.</param>
public sealed record CurveInputs(DiscountCurve Discount, Recovery Recovery, CdsQuote[] Quotes, HazardCurve? Hazard, NegativeHazard Negative)
{
    /// <exception cref="PricingException">A quote cannot be met.</exception>
    public HazardCurve? Build(Action<Warning>? warn = null) =>
        Quotes.Length == 0 ? Hazard
        : Recovery.Mean < 1 ? HazardBootstrap.Fit(Quotes, Discount, Recovery.Mean, Negative, warn)
        : throw new PricingException("noHazard", "with a recovery of 1 or more, no hazard rate gives a spread");
}
