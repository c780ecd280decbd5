using System.Diagnostics;
using CreditCluster.Numerics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Models;

namespace CreditCluster.Pricing.Analytic;

/// <summary>Values contracts without sampling.</summary>
public static class ClosedForm
{
    /// <param name="contract">One whose <see cref="CreditModel.Methods"/> include this one.</param>
    public static Valuation Value(Contract contract, ModelledIssuer issuer)
    {
        var market = issuer.Market;
        Estimate ValueOf(Claim claim) => claim switch
        {
            Leg leg => Value(leg, market.Discount, market.Survival),
            FractionalLoss loss => Value(loss, market.Discount, issuer.Dynamics),
            Option option => issuer.Dynamics.Value(option, market.Discount),
            _ => throw new UnreachableException(),
        };

        return contract.Value(market, ValueOf);
    }

    /// <summary>A swap's par spread, and today's value of its annuity.</summary>
    internal static (double Spread, double Annuity) Forward(SwapTerms terms, CreditMarket market)
    {
        var annuity = Value(terms.Annuity, market.Discount, market.Survival);
        return (market.Loss * Value(terms.Protection, market.Discount, market.Survival) / annuity, annuity);
    }

    internal static double Value(Leg leg, DiscountCurve discount, SurvivalCurve survival)
    {
        if (survival is not HazardCurve { Hazard: var steps })
            return SurvivalWeights.Of(leg, discount, survival).Sum(term => term.Weight * survival.Probability(term.Time));

        var (value, forwards, hazard) = (0.0, new StepWalk(discount.Forwards), new StepWalk(steps));
        foreach (var payment in leg.Payments)
            value += payment.Amount * Elementary.Exp(-forwards.MoveTo(payment.Paid) - hazard.MoveTo(payment.Observed));

        foreach (var accrual in leg.Accruals)
            value += Integrate(accrual, ref forwards, ref hazard);

        return value;
    }

    private static double Value(FractionalLoss claim, DiscountCurve discount, Dynamics dynamics) => claim.Payments.Sum(payment =>
        payment.Amount * discount.Factor(payment.Paid)
        * claim.Recovery.Law.Sum(node => node.Weight * Elementary.Exp(dynamics.LogScaledSurvival(payment.Observed, 1 - node.Share))));

    /// <summary>Exact, because between knots the risky discount factor is one exponential.</summary>
    private static double Integrate(Accrual accrual, ref StepWalk forwards, ref StepWalk hazard)
    {
        var value = 0.0;
        for (double from = accrual.From, to; from < accrual.To; from = to)
        {
            var risky = Elementary.Exp(-forwards.MoveTo(from) - hazard.MoveTo(from));
            to = Math.Min(accrual.To, Math.Min(forwards.Knot, hazard.Knot));
            var h = to - from;
            var lambda = hazard.Value;
            var x = (forwards.Value + lambda) * h;
            var level = (lambda * accrual.DueOnDefault(from) + accrual.Running) * Elementary.MeanDecay(x);
            var ramp = lambda * accrual.Growth * h * Elementary.RampDecay(x);
            value += risky * h * (level + ramp);
        }

        return value;
    }
}
