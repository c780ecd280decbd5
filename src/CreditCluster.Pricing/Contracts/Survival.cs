using CreditCluster.Numerics;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Contracts;

/// <summary>The probability of no default up to a time.</summary>
public sealed record Survival(double Horizon) : Contract
{
    public override IEnumerable<double> Dates => [Horizon];

    public override double Maturity => Horizon;

    internal override Payout Payout => Payout.Probability;

    // A payment made today is not discounted.
    internal override Claim[] Claims(CreditMarket market) => [new Leg([new Payment(Horizon, Paid: 0, Amount: 1)], [])];

    internal override Valuation Report(CreditMarket market, ReadOnlySpan<Estimate> claims) =>
        Valuation.Of(new Measure("probability", claims[0]));
}
