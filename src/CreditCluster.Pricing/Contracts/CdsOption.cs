using CreditCluster.Numerics;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Contracts;

/// <summary>The right to buy protection (payer) or to sell it. The values are the signs of the buyer's value.</summary>
public enum OptionRight
{
    Payer = 1,
    Receiver = -1,
}

/// <summary>A European option to enter a swap on its start date. A default before then ends the option.</summary>
public sealed record CdsOption(SwapTerms Underlying, double Strike, OptionRight Right = OptionRight.Payer, double Notional = 1) : Contract
{
    private static readonly Warning NeverExercised = new(
        "neverExercised", "no path ended in the money, so 0 ± 0 only says that the value is too small for this many paths to see");

    private static readonly Warning NoImpliedVol = new(
        "noImpliedVol", "no volatility in Black's formula gives this value: it has no time value, or none that shows above its error");

    public override IEnumerable<double> Dates => [Expiry];

    public override double Maturity => Underlying.Maturity;

    public override bool HasOptionality => true;

    private double Expiry => Underlying.Start;

    internal override Claim[] Claims(CreditMarket market) => [new Option(Expiry, (int)Right * Underlying.BuyersLeg(market.Loss, Strike))];

    internal override Valuation Report(CreditMarket market, ReadOnlySpan<Estimate> claims)
    {
        var value = claims[0];
        var (forward, annuity) = ClosedForm.Forward(Underlying, market);
        Measure[] measures = [new(Measure.Pv, Notional * value), new("forwardSpreadBp", forward / BasisPoints.One)];
        if (new Black(forward, Strike, Expiry, Right).ImpliedVolatility(value / annuity) is { } volatility)
            return Valuation.Of([.. measures, new("impliedVol", volatility)]);

        return new Valuation(measures, value is { Value: 0, StdError: 0 } ? [NeverExercised, NoImpliedVol] : [NoImpliedVol]);
    }
}
