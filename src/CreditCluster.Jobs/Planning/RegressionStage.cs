using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Simulation;
using CreditCluster.Work;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The stage for the regressions that Monte Carlo needs. Each leaf of its first series estimates the exercise rule of
/// one trade, by Longstaff–Schwartz. Each later series is a <see cref="CostlyPilot"/>, with a leaf for each block.
/// </summary>
/// <param name="trades">The trades whose issuers and short rate were fitted.</param>
/// <param name="doneBefore">The fraction of the job that is complete when this stage starts.</param>
internal sealed class RegressionStage(FittedMarket market, Trade[] trades, double doneBefore)
{
    /// <summary>A regression costs about as much as valuing on this many paths. It only weights the progress.</summary>
    private const double CostInPaths = 1e5;

    private readonly Job job = market.Job;

    private readonly Trade[] earlyExerciseTrades = Array.FindAll(
        trades, trade => trade is { Method: PricingMethod.MonteCarlo, Terms: Contract { HasEarlyExercise: true } });

    private readonly CostlyPilot[] pilots = CostlyPilot.Of(market, trades);

    public Stage Stage => new(
        [
            new Series(earlyExerciseTrades.Length, Level: 0),
            .. pilots.Select(pilot => new Series(pilot.Paths.Blocks, Level: 0)),
        ],
        double.Lerp(doneBefore, 1, ShareOfRemainingWork));

    private double ShareOfRemainingWork =>
        earlyExerciseTrades.Length > 0 ? CostInPaths / (CostInPaths + job.Simulation.Paths) : 0;

    /// <summary>Estimates the exercise rule of the unit's one trade, or simulates its one pilot block.</summary>
    public byte[] Run(Unit unit, CancellationToken cancellation)
    {
        if (unit.Series > 0)
            return pilots[unit.Series - 1].Paths.Simulate((int)unit.First, cancellation);

        var trade = earlyExerciseTrades[unit.First];
        var issuer = trade.Issuers[0];
        var modelled = market.Issuers[issuer].Modelled;
        var rule = LongstaffSchwartz.FitExerciseRule(
            job.Issuers[issuer].Id, modelled, (Contract)trade.Terms, job.Simulation, cancellation);
        return new LearntRules { Rules = { new LearntRule { Numbers = { rule.Numbers } } } }.ToByteArray();
    }

    /// <summary>Plans the first round of valuation.</summary>
    /// <param name="batchPaths">The number of paths in a unit; null to let the plan choose.</param>
    public ValuationStage Finish(Blob output, long? batchPaths)
    {
        var series = StageOutput.Unpack(output);
        var encoded = LearntRules.Parser.ParseFrom(series[0]).Rules;
        var rules = earlyExerciseTrades.Zip(encoded)
            .ToDictionary(pair => pair.First.Id, pair => new ExerciseRule(pair.Second.Numbers));
        var pilotValues = pilots.Zip(series.Skip(1))
            .ToDictionary(pair => pair.First.FirstTradeId, pair => pair.Second.Memory);
        var byMethod = new TradesByMethod(market, trades, new RegressionOutput(rules, pilotValues));
        return new ValuationStage(byMethod, batchPaths, Stage.DoneAfter);
    }
}
