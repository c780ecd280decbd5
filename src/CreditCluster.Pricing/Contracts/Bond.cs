using CreditCluster.Numerics;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Pricing.Contracts;

/// <summary>What a bond's holder recovers a share of.</summary>
public enum RecoveryBasis
{
    /// <summary>The share of par is paid at default, and later coupons are lost.</summary>
    Par,
    None,
}

/// <summary>A fixed-coupon bond. Coupons are counted back from maturity and each is paid in full: its value is the dirty price.</summary>
public sealed record Bond(
    double Redemption, double Coupon = 0, int CouponsPerYear = 2, RecoveryBasis RecoveryOf = RecoveryBasis.Par, double Notional = 1)
    : Contract
{
    public override IEnumerable<double> Dates => Coupon == 0 ? [Redemption] : Schedule.PeriodEnds(0, Redemption, CouponsPerYear);

    public override double Maturity => Redemption;

    internal override Claim[] Claims(CreditMarket market)
    {
        var coupons = Dates.Select(date => new Payment(date, date, Coupon / CouponsPerYear));
        Accrual[] recovery = RecoveryOf == RecoveryBasis.Par ? [new Accrual(0, Redemption, AtDefault: market.Recovery)] : [];
        return [new Leg([.. coupons, new Payment(Redemption, Redemption, 1)], recovery)];
    }

    internal override Valuation Report(CreditMarket market, ReadOnlySpan<Estimate> claims) =>
        Valuation.Of(new Measure("pv", Notional * claims[0]));
}
