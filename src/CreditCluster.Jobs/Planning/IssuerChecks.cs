using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Risk;
using CreditCluster.Pricing.Simulation;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Planning;

/// <summary>Finds the warnings about how a job uses one issuer's model, once the model is fitted.</summary>
/// <param name="bumps">The bumps that apply to the issuer.</param>
internal sealed class IssuerChecks(Job job, ShortRate? rate, IssuerUsage usage, Bump[] bumps)
{
    private static readonly Warning FitIgnoresRate = new(
        "fitIgnoresRate",
        "it is calibrated with certain interest rates, so under the correlated short rate its trades miss its quotes");

    private static readonly Warning CurveIgnored = new(
        "curveIgnored",
        "the model takes nothing from the issuer's curve, and so does not reprice it; \"calibration\" would fit it");

    private static readonly Warning NoSpreadRisk = new(
        "curveIgnored",
        "its risk to the quotes is 0: a bump keeps the model's parameters, and the model takes nothing else from them");

    /// <summary>Warnings about simulating the issuer; none if no trade simulates it.</summary>
    /// <exception cref="PricingException">The job's scheme cannot simulate the fitted model.</exception>
    public IEnumerable<Warning> SimulationWarnings(ModelledIssuer issuer)
    {
        CheckScheme(issuer);
        return usage.SimulatedHorizon is null
            ? []
            : IssuerSimulationGroup.Warnings(issuer, job.Simulation, usage.IsInSimulatedBasket);
    }

    /// <summary>Checks that the job's scheme can simulate the fitted model, if any trade simulates it.</summary>
    /// <exception cref="PricingException">The scheme cannot.</exception>
    public void CheckScheme(ModelledIssuer issuer)
    {
        if (usage.SimulatedHorizon is { } horizon)
            issuer.RequireScheme(job.Simulation.Scheme, horizon, rate);
    }

    /// <summary>Warnings that the model will not reprice the issuer's quotes.</summary>
    public IEnumerable<Warning> FitWarnings(CreditModel model, IssuerQuotes quotes)
    {
        if (job.Calibration is not null && rate is { Correlation: not 0 })
            yield return FitIgnoresRate;
        if (job.Calibration is null && quotes.Curve is not null && !model.FollowsCurve)
            yield return CurveIgnored;
    }

    /// <summary>Warnings about requested sensitivities that will be zero or left out.</summary>
    public IEnumerable<Warning> RiskWarnings(CreditModel model, bool hasDefaulted)
    {
        var bumped = Array.ConvertAll(bumps, bump => bump.Measure);
        if (!model.FollowsCurve && bumped.Any(IsSpreadRisk))
            yield return NoSpreadRisk;

        var requested = job.Risk.Where(measure => usage.HasPv && !hasDefaulted && !IsJumpToDefault(measure));
        foreach (var measure in requested.Except([.. bumped, RiskMeasure.Correlation01]))
        {
            var cause = measure switch
            {
                RiskMeasure.Vega => "the model has no volatility",
                RiskMeasure.ParIr01 => "its discount curve is not given as par rates",
                _ => "there are no quotes",
            };
            yield return NoRisk.Of(Names.Of(measure), cause);
        }
    }

    private static bool IsSpreadRisk(RiskMeasure measure) =>
        measure is RiskMeasure.Cs01 or RiskMeasure.BucketedCs01 or RiskMeasure.IssuerCs01;

    private static bool IsJumpToDefault(RiskMeasure measure) =>
        measure is RiskMeasure.JumpToDefault or RiskMeasure.IssuerJumpToDefault;
}
