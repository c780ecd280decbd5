using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Pricing.Scenarios;

/// <summary>Adds a trade's profit in each scenario to its valuation, as the measure <c>pnl</c>.</summary>
public static class ScenarioProfits
{
    /// <summary>Adds the profits of a contract on one issuer that is valued without paths.</summary>
    /// <param name="valuation">The contract's valuation today.</param>
    /// <param name="revalue">The pricing method that gave <paramref name="valuation"/>.</param>
    public static Valuation ByRevaluing(
        Contract contract,
        Valuation valuation,
        IssuerScenarios scenarios,
        Func<Contract, ModelledIssuer, Valuation> revalue)
    {
        if (valuation.Pv is not { } pv)
            return valuation;

        var fixedContract = contract.WithTermsFixed(scenarios.Today.Market);
        return Add(valuation, scenarios.Ids, scenario => scenarios.NeedsNoRevaluation(scenario)
            ? scenarios.ProfitWithoutRevaluation(scenario, fixedContract, pv).Value
            : revalue(fixedContract, scenarios.In(scenario)).Pv!.Value - pv);
    }

    /// <summary>Adds the profits of a swap that <see cref="IssuerScenarios.IsStandardSwap"/>.</summary>
    public static Valuation OfStandardSwap(Cds swap, Valuation valuation, IssuerScenarios scenarios)
    {
        var profits = new double[scenarios.Ids.Length];
        scenarios.FillProfits(swap, profits);
        List<Sensitivity> risk = new(valuation.Risk.Count + profits.Length);
        risk.AddRange(valuation.Risk);
        List<ScenarioFailure> failures = [];
        foreach (var (scenario, profit) in profits.Index())
        {
            if (double.IsFinite(profit))
                risk.Add(new Sensitivity(RiskMeasure.Pnl, scenarios.Ids[scenario], profit));
            else
                failures.Add(scenarios.FailureOf(scenario));
        }

        return valuation with { Risk = risk, FailedScenarios = failures };
    }

    /// <summary>Adds any trade's profits. A scenario in which the trade cannot be valued fails alone.</summary>
    /// <param name="profitIn">Gives the profit in a scenario, or throws <see cref="PricingException"/>.</param>
    public static Valuation Add(Valuation valuation, string[] ids, Func<int, double> profitIn)
    {
        List<Sensitivity> risk = [.. valuation.Risk];
        List<ScenarioFailure> failures = [];
        foreach (var (scenario, id) in ids.Index())
        {
            try
            {
                var profit = profitIn(scenario);
                if (double.IsFinite(profit))
                    risk.Add(new Sensitivity(RiskMeasure.Pnl, id, profit));
                else
                    failures.Add(ScenarioFailure.NotFinite(id));
            }
            catch (PricingException error)
            {
                failures.Add(new ScenarioFailure(id, error.Message));
            }
        }

        return valuation with { Risk = risk, FailedScenarios = failures };
    }

    /// <summary>
    /// Completes a valuation whose profits came in any order, as from a simulation's variants. They are put last, in
    /// the order of the scenarios. A scenario without a finite profit fails.
    /// </summary>
    /// <param name="known">The scenarios that failed before any trade was valued.</param>
    public static Valuation Complete(Valuation valuation, string[] ids, IEnumerable<ScenarioFailure> known)
    {
        static bool IsFinite(Sensitivity profit) =>
            double.IsFinite(profit.Change.Value + (profit.Change.StdError ?? 0));

        if (valuation.Pv is null)
            return valuation;

        var isProfit = valuation.Risk.ToLookup(sensitivity => sensitivity.Measure == RiskMeasure.Pnl);
        var profits = isProfit[true].Where(IsFinite).ToDictionary(profit => profit.Bucket!);
        var causes = known.Concat(valuation.FailedScenarios).ToLookup(failure => failure.Scenario);
        var failedIds = ids.Where(id => !profits.ContainsKey(id));
        return valuation with
        {
            Risk = [.. isProfit[false], .. ids.Where(profits.ContainsKey).Select(id => profits[id])],
            FailedScenarios = [.. failedIds.Select(id => causes[id].FirstOrDefault() ?? ScenarioFailure.NotFinite(id))],
        };
    }
}
