using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Risk;

namespace CreditCluster.Pricing.Tests;

/// <summary>Short ways from a contract to its measures.</summary>
internal static class Valuing
{
    public static Estimate Get(this Valuation valuation, string name) => valuation.Measures.Single(m => m.Name == name).Estimate;

    public static double Exactly(this ModelledIssuer issuer, Contract contract, string name) =>
        ClosedForm.Value(contract, issuer).Get(name).Value;

    public static Measure Solved(this ModelledIssuer issuer, Contract contract, GridSize grid = null) =>
        new PricingEquation(contract, issuer, grid ?? new GridSize()).Valuation.Measures[0];

    public static MonteCarlo Prepare(this ModelledIssuer issuer, SimulationSettings settings, params Contract[] contracts) => new(
        "X", issuer, contracts, settings,
        [.. contracts.Select(each => each.HasEarlyExercise ? Pilot.Learn("X", issuer, each, settings) : null)]);

    public static Valuation[] Simulate(this ModelledIssuer issuer, SimulationSettings settings, params Contract[] contracts)
    {
        var moments = issuer.Prepare(settings, contracts).Simulate(0, MonteCarlo.BlocksFor(settings.Paths), Kernels.Widest);
        return [.. contracts.Select((contract, index) => MonteCarlo.Report(contract, issuer, moments, index))];
    }

    public static ModelledIssuer Certain(this CurveInputs inputs) => inputs.Under(new DeterministicModel());

    public static ModelledIssuer Under(this CurveInputs inputs, CreditModel model) => model.Apply(inputs, inputs.Build());

    /// <summary>One change in value for each bump that the measure needs.</summary>
    public static double[] Changes(this CurveInputs inputs, Contract contract, RiskMeasure measure, CreditModel model = null)
    {
        model ??= new DeterministicModel();
        var issuer = inputs.Under(model);
        var bumps = Bump.For([measure], inputs.Quotes);
        var scenarios = bumps.Select(bump => new Scenario(bump, bump.Apply(inputs, inputs.Build()).Under(model)));
        var value = ClosedForm.Value(contract, issuer);
        var risk = Sensitivities.Of(contract, issuer, value, scenarios, measure == RiskMeasure.JumpToDefault, ClosedForm.Value);
        return [.. risk.Select(each => each.Change)];
    }

    public static Attempt Best(this Calibrator calibrator, int starts) =>
        Enumerable.Range(0, starts).Select(start => calibrator.Run(start)).Aggregate((best, next) => next.Beats(best) ? next : best);

    /// <summary>The parameters that a calibration finds from another model's at-the-money volatilities.</summary>
    public static Steps[] FittedTo(this CreditModel guess, CreditModel truth, HazardCurve curve, params SwapTerms[] swaps)
    {
        var atTheMoney = Strike.Moneyness(1);
        OptionQuote Quote(SwapTerms swap) => new(swap, atTheMoney, truth.On(curve).Exactly(new CdsOption(swap, atTheMoney), "impliedVol"));
        var quotes = new IssuerQuotes(Issuers.Quoted([]) with { Hazard = curve }, curve, Array.ConvertAll(swaps, Quote));
        var calibrator = guess.Calibrate(quotes, new CalibrationSettings());
        return calibrator.Accept(calibrator.Best(starts: 2)).Values;
    }

    /// <param name="bias">What the time grid may add to the sampling error.</param>
    public static void AssertEstimates(this Estimate estimate, double expected, double bias = 0) =>
        Near.Sampled(expected, estimate.Value, estimate.StdError.Value, bias);
}
