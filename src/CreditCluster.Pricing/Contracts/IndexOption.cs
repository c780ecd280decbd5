using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Contracts;

/// <summary>
/// A European option to enter into an index swap on the swap's start date. It does not knock out: on exercise, the
/// payer also receives the losses since the trade.
/// </summary>
public sealed record IndexOption(
    CdsSchedule Schedule, IndexStrike Strike, OptionRight Right = OptionRight.Payer, double Notional = 1)
    : IndexContract(Schedule, Notional)
{
    /// <summary>When the option was traded, in years from today. Defaults after that are settled on exercise.</summary>
    public double TradeTime { get; init; }

    public override IEnumerable<double> Dates => [Expiry];

    internal double Expiry => Schedule.Start;

    internal override PayoffKind PayoffKind => PayoffKind.European;
}
