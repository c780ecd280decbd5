using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Scenarios;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The scenarios of a simulated basket or index. Each is a variant of the simulation, unless it moves nothing or fails.
/// </summary>
internal sealed class ScenarioVariants<TVariant>
{
    private readonly string[] ids;
    private readonly List<string> unmovedIds = [];
    private readonly List<ScenarioFailure> failures = [];

    /// <summary>Makes the variants.</summary>
    /// <param name="moves">Tells whether a scenario moves anything.</param>
    /// <param name="variantOf">Gives a scenario's variant, or throws <see cref="PricingException"/>.</param>
    public ScenarioVariants(string[] ids, Predicate<int> moves, Func<int, TVariant> variantOf)
    {
        this.ids = ids;
        foreach (var (scenario, id) in ids.Index())
        {
            try
            {
                if (moves(scenario))
                    Variants.Add(variantOf(scenario));
                else
                    unmovedIds.Add(id);
            }
            catch (PricingException error)
            {
                failures.Add(new ScenarioFailure(id, error.Message));
            }
        }
    }

    public List<TVariant> Variants { get; } = [];

    /// <summary>Adds to a simulated valuation the scenarios that have no variant, and puts all in order.</summary>
    public Valuation Complete(Valuation valuation)
    {
        if (valuation.Pv is null)
            return valuation;

        var pv = valuation.Measures[0].Estimate;
        var zeros = unmovedIds.Select(id => new Sensitivity(RiskMeasure.Pnl, id, pv - pv));
        return ScenarioProfits.Complete(valuation with { Risk = [.. valuation.Risk, .. zeros] }, ids, failures);
    }
}
