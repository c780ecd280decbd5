using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Models.Passage;
using CreditCluster.Pricing.Pde;
using CreditCluster.Pricing.Risk;
using CreditCluster.Pricing.Scenarios;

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

    /// <summary>The cost of writing one profit, and sending it.</summary>
    private const double ProfitCost = 200;

    /// <summary>The trade's valuation, or the error that prevents it.</summary>
    public static ValuedTrade Value(FittedMarket market, Trade trade, CancellationToken cancellation) =>
        Messages.ValueOrError(() => Messages.Of(ValuationOf(market, trade, cancellation)));

    /// <summary>
    /// Estimates the cost of <see cref="Value"/> in Monte Carlo path steps, of which a core does some hundreds of
    /// millions a second.
    /// </summary>
    public static double Cost(Job job, Trade trade)
    {
        if (trade.Terms is ExpiredTrade)
            return ClosedFormCostPerYear + job.Scenarios.Length * ProfitCost;

        if (!trade.Terms.HasPv)
            return CostOfOneValuation(job, trade);

        var valuations = 1 + BumpCount(job, job.Issuers[trade.Issuers[0]]);
        var scenarioCost = job.Scenarios.Length == 0 ? 0 : ProfitCost + RevaluationCost.Of(job, [trade]);
        return valuations * CostOfOneValuation(job, trade) + job.Scenarios.Length * scenarioCost;
    }

    /// <summary>An upper bound on the number of an issuer's bumps, found without making them.</summary>
    public static int BumpCount(Job job, Issuer issuer)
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

    /// <summary>The part of <see cref="Cost"/> for the trade as it stands.</summary>
    public static double CostOfOneValuation(Job job, Trade trade)
    {
        var model = job.Issuers[trade.Issuers[0]].Model;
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

    /// <summary>The scenarios of a swap's issuer, if they can value it in all of them at once; else null.</summary>
    public static IssuerScenarios? FastPathOf(FittedMarket market, Trade trade)
    {
        if (trade is not { Terms: Cds, Method: PricingMethod.Analytic })
            return null;

        var scenarios = market.Scenarios!.OfIssuer(trade.Issuers[0]);
        return scenarios.IsStandardSwap(trade.Terms) ? scenarios : null;
    }

    /// <summary>The trade's valuation.</summary>
    /// <exception cref="PricingException">It cannot be valued.</exception>
    public static Valuation ValuationOf(FittedMarket market, Trade trade, CancellationToken cancellation)
    {
        if (trade.Terms is ExpiredTrade expired)
            return ScenarioProfits.Add(expired.Value(market.Risk), market.Scenarios?.Ids ?? [], _ => 0);

        var contract = (Contract)trade.Terms;
        var position = trade.Issuers[0];
        var issuer = market.Issuers[position].Modelled;
        var isPde = trade.Method == PricingMethod.Pde;
        var pde = isPde ? new PdePricer(contract, issuer, market.Job.Grid, cancellation) : null;
        Valuation Revalue(Contract terms, ModelledIssuer modelled)
        {
            cancellation.ThrowIfCancellationRequested();
            return pde is null ? AnalyticPricer.Revalue(terms, modelled) : pde.Revalue(terms, modelled);
        }

        var valuation = Sensitivities.Add(
            contract,
            issuer,
            pde?.Valuation ?? AnalyticPricer.Value(contract, issuer),
            market.BumpedIssuersOf(position),
            market.Risk.Contains(RiskMeasure.JumpToDefault),
            Revalue,
            market.Risk.Contains(RiskMeasure.IssuerJumpToDefault) ? market.Job.Issuers[position].Id : null);
        if (!contract.HasPv || market.Scenarios?.OfIssuer(position) is not { } scenarios)
            return valuation;

        // A scenario can move the market so far that the PDE needs another grid.
        Valuation InScenario(Contract terms, ModelledIssuer moved) =>
            isPde ? new PdePricer(terms, moved, market.Job.Grid, cancellation).Valuation : Revalue(terms, moved);

        return FastPathOf(market, trade) is not null
            ? ScenarioProfits.OfStandardSwap((Cds)contract, valuation, scenarios)
            : ScenarioProfits.ByRevaluing(contract, valuation, scenarios, InScenario);
    }
}
