using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing.Simulation;
using CreditCluster.Work;
using Google.Protobuf;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The stage for the regressions that Monte Carlo needs. Each leaf of its first series estimates the exercise rule of
/// one trade in one market, by Longstaff–Schwartz. Each later series is a <see cref="CostlyPilot"/>, with a leaf for
/// each block.
/// </summary>
/// <param name="trades">The trades whose issuers and short rate were fitted.</param>
/// <param name="doneBefore">The fraction of the job that is complete when this stage starts.</param>
internal sealed class RegressionStage(FittedMarket market, Trade[] trades, double doneBefore)
{
    /// <summary>A regression costs about as much as valuing on this many paths. It only weights the progress.</summary>
    private const double CostInPaths = 1e5;

    private readonly Job job = market.Job;

    private readonly RuleRegression[] regressions = [.. RuleRegression.For(market, trades)];

    private readonly CostlyPilot[] pilots = CostlyPilot.Of(market, trades);

    public Stage Stage => new(
        [
            new Series(regressions.Length, Level: 0),
            .. pilots.Select(pilot => new Series(pilot.Paths.Blocks, Level: 0)),
        ],
        double.Lerp(doneBefore, 1, ShareOfRemainingWork));

    private double ShareOfRemainingWork =>
        regressions.Length > 0 ? CostInPaths / (CostInPaths + job.Simulation.Paths) : 0;

    /// <summary>Estimates the exercise rule of the unit's one trade, or simulates its one pilot block.</summary>
    public byte[] Run(Unit unit, CancellationToken cancellation)
    {
        if (unit.Series > 0)
            return pilots[unit.Series - 1].Paths.Simulate((int)unit.First, cancellation);

        var rule = regressions[unit.First].Run(cancellation);
        return new LearntRules { Rules = { new LearntRule { Numbers = { rule.Numbers } } } }.ToByteArray();
    }

    /// <summary>Plans the first round of valuation.</summary>
    /// <param name="batchPaths">The number of paths in a unit; null to let the plan choose.</param>
    public ValuationStage Finish(Blob output, long? batchPaths)
    {
        var series = StageOutput.Unpack(output);
        var encoded = LearntRules.Parser.ParseFrom(series[0]).Rules;
        var rules = regressions.Zip(encoded)
            .ToDictionary(pair => pair.First.Key, pair => new ExerciseRule(pair.Second.Numbers));
        var pilotValues = pilots.Zip(series.Skip(1))
            .ToDictionary(pair => pair.First.FirstTradeId, pair => pair.Second.Memory);
        var byMethod = new TradesByMethod(market, trades, new RegressionOutput(rules, pilotValues));
        return new ValuationStage(byMethod, batchPaths, Stage.DoneAfter);
    }
}
