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
        if (issuer.Pair is { } pair && contract.Payout != Payout.Probability)
            return contract.Report(
                market, Array.ConvertAll(contract.Claims(market), claim => (Estimate)CoupledForm.Value(claim, issuer, pair)));

        Estimate ValueOf(Claim claim) => claim switch
        {
            Leg leg => Value(leg, market.Discount, market.Survival),
            FractionalLoss loss => Value(loss, market.Discount, issuer.Dynamics.LogScaledSurvival),
            Obligation forward => ValueOf(forward.Leg),
            Option option => issuer.Dynamics.Value(option, market.Discount),
            _ => OnCertainCurve(claim, market),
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

    /// <param name="logScaledSurvival">As <see cref="Dynamics.LogScaledSurvival"/>.</param>
    internal static double Value(FractionalLoss claim, DiscountCurve discount, Func<double, double, double> logScaledSurvival) =>
        claim.Payments.Sum(payment => payment.Amount * discount.Factor(payment.Paid)
            * claim.Recovery.Law.Sum(node => node.Weight * Elementary.Exp(logScaledSurvival(payment.Observed, 1 - node.Share))));

    /// <summary>Claims on a path have a closed form only where there is just one path.</summary>
    private static double OnCertainCurve(Claim claim, CreditMarket market)
    {
        double Of(Leg leg) => Value(leg, market.Discount, market.Survival);
        return claim switch
        {
            ExerciseRight right => right.Decisions.TakeWhile(decision => decision.Barrier is null || Of(decision.Barrier) < 0)
                .Select(decision => decision.Exercise is null ? 0 : Of(decision.Exercise)).Append(0).Max(),
            FloatingLeg leg => leg.Fixings.Sum(fixing => Math.Min(Of(fixing.Protection) / Of(fixing.Annuity), leg.Cap) * Of(fixing.Period)),
            _ => throw new UnreachableException(),
        };
    }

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
