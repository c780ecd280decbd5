using System.Diagnostics;
using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Formulas;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Analytic;

/// <summary>Values single-issuer contracts by closed forms and numerical integration, without sampling.</summary>
public static class AnalyticPricer
{
    /// <summary>Values a contract in its issuer's model.</summary>
    /// <param name="contract">
    /// A contract for which <see cref="CreditModel.PricingMethods"/> lists the analytic method.
    /// </param>
    public static Valuation Value(Contract contract, ModelledIssuer issuer)
    {
        var market = issuer.Market;
        if (issuer.Pair is { } pair && contract.PayoffKind != PayoffKind.Probability)
        {
            var values = Array.ConvertAll(
                contract.Claims(market), claim => (Estimate)GaussianPairPricer.Value(claim, issuer, pair));
            return contract.Report(market, values);
        }

        Estimate ValueOf(Claim claim) => claim switch
        {
            Leg leg => LegPricer.PresentValue(leg, market.Discount, market.Survival),
            RecoveryOfMarketValue payments =>
                LegPricer.PresentValue(payments, market.Discount, issuer.Dynamics.LogScaledSurvival),
            ForwardLeg forward => ValueOf(forward.Leg),
            EuropeanOption option => issuer.Dynamics.Value(option, market.Discount),
            PoolOption option => issuer.Dynamics.Value(option, market.Discount),
            _ => ValueOnDeterministicCurve(claim, market),
        };

        return contract.Value(market, ValueOf);
    }

    /// <summary>
    /// Values a contract after a move of the market, when only the present value is wanted. That has the same bits as
    /// from <see cref="Value"/>, and the other measures may be left out.
    /// </summary>
    public static Valuation Revalue(Contract contract, ModelledIssuer issuer) =>
        contract is Cds swap && issuer.Pair is null
            ? Valuation.Of(new Measure(Measure.Pv, swap.Pv(issuer.Market)))
            : Value(contract, issuer);

    /// <summary>Values a path-dependent claim, which has a closed form only if the model is deterministic.</summary>
    private static double ValueOnDeterministicCurve(Claim claim, CreditMarket market)
    {
        double LegValue(Leg leg) => LegPricer.PresentValue(leg, market.Discount, market.Survival);

        // The holder takes the best exercise before the first knock-out, or none.
        double BermudanValue(BermudanExercise bermudan) => bermudan.Dates
            .TakeWhile(date => date.Barrier is null || LegValue(date.Barrier) < 0)
            .Select(date => date.Exercise is null ? 0 : LegValue(date.Exercise))
            .Append(0)
            .Max();

        double PeriodValue(Fixing fixing, double cap)
        {
            var parSpread = LegValue(fixing.ProtectionLeg) / LegValue(fixing.RiskyAnnuity);
            return Math.Min(parSpread, cap) * LegValue(fixing.Period);
        }

        return claim switch
        {
            BermudanExercise bermudan => BermudanValue(bermudan),
            ConstantMaturityLeg leg => leg.Fixings.Sum(fixing => PeriodValue(fixing, leg.Cap)),
            _ => throw new UnreachableException(),
        };
    }
}
