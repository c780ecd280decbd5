using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Jobs.Planning;

/// <summary>The regression for one simulated Bermudan's exercise rule, today or in one scenario.</summary>
/// <param name="Scenario">A position among the market's scenarios; null for today.</param>
internal sealed record RuleRegression(FittedMarket Market, Trade Trade, int? Scenario)
{
    /// <summary>The rule's key in <see cref="RegressionOutput.Rules"/>.</summary>
    public (string, string?) Key => (Trade.Id, Scenario is { } scenario ? Market.Scenarios!.Ids[scenario] : null);

    /// <summary>The regressions that some trades need.</summary>
    public static IEnumerable<RuleRegression> For(FittedMarket market, IEnumerable<Trade> trades) =>
        from trade in trades
        where trade is { Method: PricingMethod.MonteCarlo, Terms: Contract { HasEarlyExercise: true } }
        from scenario in Enumerable.Range(0, market.Scenarios?.Ids.Length ?? 0).Cast<int?>().Prepend(null)
        select new RuleRegression(market, trade, scenario);

    /// <summary>Fits the rule. It is empty in a scenario in which the issuer is not simulated.</summary>
    public ExerciseRule Run(CancellationToken cancellation)
    {
        var issuer = Trade.Issuers[0];
        var id = Market.Job.Issuers[issuer].Id;
        var contract = (Contract)Trade.Terms;
        var settings = Market.Job.Simulation;
        var today = Market.Issuers[issuer].Modelled;
        if (Scenario is not { } scenario)
            return LongstaffSchwartz.FitExerciseRule(id, today, contract, settings, cancellation);

        var scenarios = Market.Scenarios!.OfIssuer(issuer);
        return scenarios.IsSimulated(scenario, settings.Scheme, contract.Dates.Last())
            ? LongstaffSchwartz.FitExerciseRule(id, scenarios, scenario, contract, settings, cancellation)
            : new ExerciseRule([]);
    }
}
