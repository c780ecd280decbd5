using CreditCluster.Numerics.Lanes;
using CreditCluster.Numerics.Statistics;
using CreditCluster.Pricing.Analytic;
using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Claims;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;
using CreditCluster.Pricing.Paths;
using CreditCluster.Pricing.Pde;
using CreditCluster.Pricing.Risk;
using CreditCluster.Pricing.Simulation;

namespace CreditCluster.Pricing.Tests;

/// <summary>Short ways from a contract to its measures.</summary>
internal static class Valuing
{
    public static Estimate Get(this Valuation valuation, string name) => valuation.Measures.Single(m => m.Name == name).Estimate;

    public static double Exactly(this ModelledIssuer issuer, Contract contract, string name) =>
        AnalyticPricer.Value(contract, issuer).Get(name).Value;

    public static Measure Solved(this ModelledIssuer issuer, Contract contract, GridSize grid = null) =>
        new PdePricer(contract, issuer, grid ?? new GridSize()).Valuation.Measures[0];

    public static IssuerSimulationGroup Group(this ModelledIssuer issuer, SimulationSettings settings, params Contract[] contracts) =>
        new(
            "X", issuer, contracts, settings, [.. contracts.Select(
                c => c.HasEarlyExercise ? LongstaffSchwartz.FitExerciseRule("X", issuer, c, settings) : null)]);

    public static MonteCarlo Prepare(this ModelledIssuer issuer, SimulationSettings settings, params Contract[] contracts) =>
        EngineOf(issuer.Group(settings, contracts));

    public static Valuation[] Simulate(this ModelledIssuer issuer, SimulationSettings settings, params Contract[] contracts) =>
        issuer.Group(settings, contracts).Values(contracts.Length);

    public static Valuation[] Values(this SimulationGroup group, int trades)
    {
        var statistics = EngineOf(group).Simulate(0, group.Settings.Blocks, Kernels.Widest);
        return [.. Enumerable.Range(0, trades).Select(trade => group.Report(trade, statistics))];
    }

    public static BumpedIssuer[] Bumped(this CurveInputs inputs, CreditModel model, params RiskMeasure[] measures) =>
    [
        .. from bump in Bump.For(measures, inputs, model)
           select new BumpedIssuer(bump, bump.Apply(inputs, inputs.BuildCurve()).Under(bump.Apply(model))),
    ];

    public static ModelledIssuer Deterministic(this CurveInputs inputs) => inputs.Under(new DeterministicModel());

    public static ModelledIssuer Under(this CurveInputs inputs, CreditModel model) => model.Apply(inputs, inputs.BuildCurve());

    /// <summary>One change in value for each bump that the measure needs.</summary>
    public static double[] Changes(this CurveInputs inputs, Contract contract, RiskMeasure measure, CreditModel model = null)
    {
        model ??= new DeterministicModel();
        var issuer = inputs.Under(model);
        var value = Sensitivities.Add(
            contract, issuer, AnalyticPricer.Value(contract, issuer), inputs.Bumped(model, measure),
                measure == RiskMeasure.JumpToDefault,
            AnalyticPricer.Value);
        return [.. value.Risk.Select(each => each.Change.Value)];
    }

    public static SearchResult Best(this Calibrator calibrator, int starts) =>
        Enumerable.Range(0, starts).Select(start => calibrator.Run(start)).Aggregate((best, next) => next.Beats(best) ? next : best);

    /// <summary>The parameters that a calibration finds from another model's at-the-money volatilities.</summary>
    public static PiecewiseConstant[] FittedTo(this CreditModel guess, CreditModel truth, HazardCurve curve, params CdsSchedule[] swaps)
    {
        var atTheMoney = Strike.Moneyness(1);
        OptionQuote Quote(CdsSchedule swap) =>
            new(swap, atTheMoney, truth.On(curve).Exactly(new CdsOption(swap, atTheMoney), "impliedVol"));
        var quotes = new IssuerQuotes(Issuers.Quoted([]) with { Hazard = curve }, curve, Array.ConvertAll(swaps, Quote));
        var calibrator = guess.Calibrate(quotes, new CalibrationSettings());
        return calibrator.Accept(calibrator.Best(starts: 2)).Values;
    }

    /// <param name="bias">What the time grid may add to the sampling error.</param>
    public static void AssertEstimates(this Estimate estimate, double expected, double bias = 0) =>
        Near.Sampled(expected, estimate.Value, estimate.StdError.Value, bias);

    /// <summary>The simulation of all of a group's trades.</summary>
    public static MonteCarlo EngineOf(SimulationGroup group) => new(group, group.Representatives, CancellationToken.None);
}
