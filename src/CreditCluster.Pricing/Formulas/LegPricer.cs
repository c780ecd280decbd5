using CreditCluster.Numerics.Functions;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Curves;

namespace CreditCluster.Pricing.Formulas;

/// <summary>Values legs on a discount curve and a survival curve.</summary>
internal static class LegPricer
{
    /// <summary>The coupon at which a spot or forward CDS is worth zero.</summary>
    public static double ParSpread(CdsSchedule schedule, CreditMarket market) =>
        ParSpreadAndAnnuity(schedule, market).Spread;

    /// <summary>The par spread of a spot or forward CDS, and the present value of its risky annuity.</summary>
    public static (double Spread, double Annuity) ParSpreadAndAnnuity(CdsSchedule schedule, CreditMarket market)
    {
        var riskyAnnuity = PresentValue(schedule.RiskyAnnuity, market.Discount, market.Survival);
        var unitProtection = PresentValue(schedule.ProtectionLeg, market.Discount, market.Survival);
        return (market.LossGivenDefault * unitProtection / riskyAnnuity, riskyAnnuity);
    }

    /// <summary>
    /// A leg's present value: in closed form on a <see cref="HazardCurve"/>, and by quadrature on any other curve.
    /// </summary>
    public static double PresentValue(Leg leg, DiscountCurve discount, SurvivalCurve survival)
    {
        if (survival is not HazardCurve hazardCurve)
            return ValueByQuadrature(leg, discount, survival);

        using var terms = LegTerms.Rent();
        terms.Add(leg, discount, hazardCurve);
        return terms.PresentValue();
    }

    /// <summary>A leg's present value if the issuer never defaults.</summary>
    public static double RiskFreeValue(Leg leg, DiscountCurve discount) =>
        PresentValue(leg, discount, new HazardCurve(0));

    /// <summary>The present value of payments with recovery of market value, averaged over the recovery rate.</summary>
    /// <param name="logScaledSurvival">ln E[exp(−scale ∫λ)] from today, as a function of time and scale.</param>
    public static double PresentValue(
        RecoveryOfMarketValue claim, DiscountCurve discount, Func<double, double, double> logScaledSurvival)
    {
        double PaymentValue(Payment payment)
        {
            var creditDiscount = claim.Recovery.Quadrature.Sum(
                node => node.Weight * Elementary.Exp(logScaledSurvival(payment.ObservationTime, 1 - node.Share)));
            return payment.Amount * discount.DiscountFactor(payment.PaymentTime) * creditDiscount;
        }

        return claim.Payments.Sum(PaymentValue);
    }

    private static double ValueByQuadrature(Leg leg, DiscountCurve discount, SurvivalCurve survival) =>
        SurvivalWeights.Of(leg, discount, survival).Sum(term => term.Weight * survival.Probability(term.Time));
}
