using System.Diagnostics;
using CreditCluster.Numerics;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Models;

namespace CreditCluster.Pricing.Analytic;

/// <summary>Values contracts without sampling.</summary>
public static class ClosedForm
{
    /// <param name="contract">One for which <see cref="CreditModel.HasClosedForm"/> holds.</param>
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

        return contract.Report(market, Array.ConvertAll(contract.Claims(market), ValueOf));
    }

    /// <summary>A swap's par spread, and today's value of its annuity.</summary>
    internal static (double Spread, double Annuity) Forward(SwapTerms terms, CreditMarket market)
    {
        var annuity = Value(terms.Annuity, market.Discount, market.Survival);
        return (market.Loss * Value(terms.Protection, market.Discount, market.Survival) / annuity, annuity);
    }

    internal static double Value(Leg leg, DiscountCurve discount, SurvivalCurve survival)
    {
        if (survival is not HazardCurve { Hazard: var hazard })
            return SurvivalWeights.Of(leg, discount, survival).Sum(term => term.Weight * survival.Probability(term.Time));

        var value = 0.0;
        foreach (var payment in leg.Payments)
            value += payment.Amount * Elementary.Exp(-discount.Forwards.Integral(payment.Paid) - hazard.Integral(payment.Observed));

        foreach (var accrual in leg.Accruals)
            value += Integrate(accrual, discount.Forwards, hazard);

        return value;
    }

    private static double Value(FractionalLoss claim, DiscountCurve discount, Dynamics dynamics) => claim.Payments.Sum(payment =>
        payment.Amount * discount.Factor(payment.Paid)
        * claim.Recovery.Law.Sum(node => node.Weight * Elementary.Exp(dynamics.LogScaledSurvival(payment.Observed, 1 - node.Share))));

    /// <summary>Exact, because between knots the risky discount factor is one exponential.</summary>
    private static double Integrate(Accrual accrual, Steps forwards, Steps hazard)
    {
        var value = 0.0;
        for (double from = accrual.From, to; from < accrual.To; from = to)
        {
            to = Math.Min(accrual.To, Math.Min(forwards.KnotAfter(from), hazard.KnotAfter(from)));
            var h = to - from;
            var lambda = hazard.After(from);
            var x = (forwards.After(from) + lambda) * h;
            var level = (lambda * accrual.DueOnDefault(from) + accrual.Running) * Elementary.MeanDecay(x);
            var ramp = lambda * accrual.Growth * h * RampDecay(x);
            value += Elementary.Exp(-forwards.Integral(from) - hazard.Integral(from)) * h * (level + ramp);
        }

        return value;
    }

    /// <summary>∫ s e^(−xs) ds over [0, 1]. Near 0 the closed form cancels, and its series takes over.</summary>
    private static double RampDecay(double x)
    {
        if (Math.Abs(x) > 0.1)
            return (Elementary.MeanDecay(x) - Elementary.Exp(-x)) / x;

        var sum = 0.0;
        var power = 1.0;
        for (var n = 0; n < 10; n++)
        {
            sum += power / (n + 2);
            power *= -x / (n + 1);
        }

        return sum;
    }
}
