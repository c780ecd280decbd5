using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Exposure;
using CreditCluster.Pricing.Risk;

namespace CreditCluster.Jobs.Planning;

/// <summary>The variants of one simulation of a netting set, and what could not be made one.</summary>
internal sealed class ExposureVariants
{
    public List<ExposureVariant> Variants { get; } = [];

    /// <summary>The sensitivities that are left out.</summary>
    public List<Warning> Warnings { get; } = [];

    public List<ScenarioFailure> Failures { get; } = [];

    /// <summary>Whether a job's risk measures ask for the CVA's sensitivity to each member's spreads.</summary>
    public static bool HasCs01(FittedMarket market) =>
        market.Risk.Any(measure => measure is RiskMeasure.Cs01 or RiskMeasure.IssuerCs01);

    /// <summary>One variant for each party and issuer, with its spreads a basis point higher.</summary>
    public static ExposureVariants OfCs01(FittedMarket market, NettingSet set)
    {
        var made = new ExposureVariants();
        int[] members = HasCs01(market) ? [.. set.Members.Except(set.Issuers).Reverse(), .. set.Issuers] : [];
        foreach (var member in members)
        {
            var id = market.Job.Issuers[member].Id;
            try
            {
                Dictionary<int, IssuerVariant> moved = new() { [member] = new(market.Issuers[member].WithSpreadsUp) };
                made.Variants.Add(new ExposureVariant(new Bump(RiskMeasure.Cs01) { IssuerId = id }, moved));
            }
            catch (PricingException error)
            {
                made.Warnings.Add(NoRisk.Of($"cs01 to {id}", error.Message));
            }
        }

        return made;
    }

    /// <summary>One variant for each of some scenarios that all the members can follow.</summary>
    public static ExposureVariants OfScenarios(FittedMarket market, NettingSet set, int[] scenarios)
    {
        var made = new ExposureVariants();
        var members = set.Members;
        foreach (var scenario in scenarios)
        {
            var id = market.Scenarios!.Ids[scenario];
            try
            {
                RequireOneDiscountCurve(market, set, scenario);
                var moved = members
                    .Select(member => (Number: member, Variant: MemberIn(market, set, member, scenario)))
                    .Where(member => member.Variant.Issuer != market.Issuers[member.Number].Modelled);
                made.Variants.Add(new ExposureVariant(Bump.OfScenario(id), moved.ToDictionary()));
            }
            catch (PricingException error)
            {
                made.Failures.Add(new ScenarioFailure(id, error.Message));
            }
        }

        return made;
    }

    /// <exception cref="PricingException">The scenario moves the rates of the set's issuers differently.</exception>
    private static void RequireOneDiscountCurve(FittedMarket market, NettingSet set, int scenario)
    {
        var shifts = set.Issuers.Select(issuer => market.Scenarios!.OfIssuer(issuer).Moves[scenario].RateShift);
        if (shifts.Distinct().Count() > 1)
            throw new PricingException("scenarioFailed", "it has one discount curve, and its issuers' rates differ");
    }

    /// <exception cref="PricingException">The member cannot follow the scenario, or be simulated there.</exception>
    private static IssuerVariant MemberIn(FittedMarket market, NettingSet set, int member, int scenario)
    {
        var scenarios = market.Scenarios!.OfIssuer(member);
        if (scenarios.SimulationFailureOf(scenario, market.Job.Simulation.Scheme, set.Dates[^1].Time) is { } failure)
            throw new PricingException("scenarioFailed", $"for {market.Job.Issuers[member].Id}, {failure.Cause}");

        return new IssuerVariant(scenarios.In(scenario), scenarios.Moves[scenario].Defaults);
    }
}
