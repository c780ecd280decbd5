using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.Passage;
using CreditCluster.Pricing.Pde;
using CreditCluster.Pricing.Risk;

namespace CreditCluster.Jobs.Planning;

/// <summary>Values a trade on one issuer analytically or by PDE, with its sensitivities.</summary>
internal static class SingleNameValuation
{
    /// <summary>The cost of a trade's legs for each year to maturity, in closed form on a hazard curve.</summary>
    private const double ClosedFormCostPerYear = 1e3;

    /// <summary>The same by quadrature, on a model's own survival curve.</summary>
    private const double QuadratureCostPerYear = 2e4;

    /// <summary>The same under first passage, where each survival probability is a contour integral.</summary>
    private const double PassageCostPerYear = 1e6;

    /// <summary>The cost of a European option under a stochastic model.</summary>
    private const double OptionCost = 6e5;

    /// <summary>The cost of one state and time step of the job's PDE grid, with the usual refinement.</summary>
    private const double PdeNodeCost = 30;

    /// <summary>The same for a trade that values legs in every state on several dates.</summary>
    private const double ExoticPdeNodeCost = 120;

    /// <summary>The trade's valuation, or the error that prevents it.</summary>
    /// <param name="issuers">By index in the job. Only the trade's own issuer is read.</param>
    internal static ValuedTrade Value(
        Job job, CalibratedIssuer[] issuers, Trade trade, CancellationToken cancellation) =>
        Messages.ValueOrError(() => Messages.Of(ValuationOf(job, issuers, trade, cancellation)));

    /// <summary>
    /// Estimates the cost of <see cref="Value"/> in Monte Carlo path steps, of which a core does some hundreds of
    /// millions a second.
    /// </summary>
    internal static double Cost(Job job, Trade trade)
    {
        if (trade.Terms is ExpiredTrade)
            return ClosedFormCostPerYear;

        var issuer = job.Issuers[trade.Issuers[0]];
        var valuations = 1 + (trade.Terms.HasPv ? BumpCount(job, issuer) : 0);
        return valuations * CostOfOneValuation(job, issuer.Model, trade);
    }

    /// <summary>An upper bound on the number of an issuer's bumps, found without making them.</summary>
    internal static int BumpCount(Job job, Issuer issuer)
    {
        var count = 0;
        foreach (var measure in job.Risk)
        {
            count += measure switch
            {
                RiskMeasure.JumpToDefault or RiskMeasure.IssuerJumpToDefault or RiskMeasure.Correlation01 => 0,
                RiskMeasure.BucketedCs01 => issuer.Inputs.Quotes.Length,
                _ => 1,
            };
        }

        return count;
    }

    private static double CostOfOneValuation(Job job, CreditModel model, Trade trade)
    {
        if (trade.Method == PricingMethod.Pde)
        {
            var nodeCost = trade.Terms is ExoticCdsOption or ConstantMaturityCds ? ExoticPdeNodeCost : PdeNodeCost;
            return nodeCost * job.Grid.States * job.Grid.Steps;
        }

        var costPerYear = model switch
        {
            FirstPassageModel => PassageCostPerYear,
            { FollowsCurve: false } => QuadratureCostPerYear,
            _ => ClosedFormCostPerYear,
        };
        var legs = costPerYear * Math.Max(trade.Terms.Maturity, 1);
        return trade.Terms is CdsOption && model is not DeterministicModel ? legs + OptionCost : legs;
    }

    /// <summary>The trade's valuation.</summary>
    /// <exception cref="PricingException">It cannot be valued.</exception>
    internal static Valuation ValuationOf(
        Job job, CalibratedIssuer[] issuers, Trade trade, CancellationToken cancellation)
    {
        if (trade.Terms is ExpiredTrade expired)
            return expired.Value(job.Risk);

        var contract = (Contract)trade.Terms;
        var issuer = issuers[trade.Issuers[0]];
        var id = job.Issuers[trade.Issuers[0]].Id;
        var isPde = trade.Method == PricingMethod.Pde;
        var pde = isPde ? new PdePricer(contract, issuer.Modelled, job.Grid, cancellation) : null;
        Valuation Revalue(Contract terms, ModelledIssuer modelled)
        {
            cancellation.ThrowIfCancellationRequested();
            return pde is null ? AnalyticPricer.Revalue(terms, modelled) : pde.Revalue(terms, modelled);
        }

        return Sensitivities.Add(
            contract,
            issuer.Modelled,
            pde?.Valuation ?? AnalyticPricer.Value(contract, issuer.Modelled),
            issuer.BumpedIssuersOf(id),
            job.Risk.Contains(RiskMeasure.JumpToDefault),
            Revalue,
            job.Risk.Contains(RiskMeasure.IssuerJumpToDefault) ? id : null);
    }
}
