using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Results;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The plan of a pricing job: calibrate the models, bootstrap the issuers' curves, regress the exercise rules, value
/// the trades that share work in one or more rounds, and then value those in slices and revalue the book on its
/// history. A stage that the job does not need has no units.
/// </summary>
internal sealed class PricingPlan(Job job, long? batchPaths) : IPlan
{
    // The position of each stage in the plan.
    private const int Calibration = 0;
    private const int Bootstrap = 1;
    private const int Regression = 2;
    private const int FirstValuation = 3;

    private readonly CalibrationStage calibration = new(job);
    private readonly LastStage last = new(job);

    // Each stage has only one possible output, so it is decoded once.
    private readonly Lock gate = new();
    private BootstrapStage? bootstrap;
    private RegressionStage? regression;
    private readonly List<ValuationStage> rounds = [];

    public Blob WorkerJob { get; } = WorkerJobs.Of(job);

    public Stage? NextStage(IReadOnlyList<Blob> finished)
    {
        switch (finished.Count)
        {
            case Calibration:
                return calibration.Stage;
            case Bootstrap:
                return GetBootstrapStage(finished).Stage;
            case Regression:
                return GetRegressionStage(finished).Stage;
            case > FirstValuation when GetValuationStage(finished, finished.Count - 1).IsDone:
                return null;
            default:
                var round = GetValuationStage(finished, finished.Count);
                return round.IsDone ? last.Plan(round) : LeavingRoomForLast(round.Stage, finished);
        }
    }

    public byte[] Run(Unit unit, IReadOnlyList<Blob> finished, CancellationToken cancellation) => unit.Stage switch
    {
        Calibration => calibration.Run(unit, cancellation),
        Bootstrap => GetBootstrapStage(finished).Run(unit, cancellation),
        Regression => GetRegressionStage(finished).Run(unit, cancellation),
        _ => GetValuationStage(finished, unit.Stage) switch
        {
            { IsDone: true } done => last.Run(unit, done, cancellation),
            var round => round.Run(unit, cancellation),
        },
    };

    public byte[] Merge(int stage, int series, byte[] left, byte[] right) => stage switch
    {
        Calibration => CalibrationStage.Merge(left, right),
        >= FirstValuation => PlannedRound(stage) is { IsDone: false } round
            ? round.Merge(series, left, right)
            : last.Merge(series, left, right),

        // Two encoded lists, end to end, are the encoding of the joined list.
        _ => [.. left, .. right],
    };

    public Outcome Assemble(IReadOnlyList<Blob> finished, RunReport report)
    {
        var done = GetValuationStage(finished, finished.Count - 1);
        var run = done.DescribeRun(report, report.StageSeconds.Skip(FirstValuation).SkipLast(1).Sum());
        var (history, slices) = last.Finish(finished[^1]);
        return ResultWriter.ToOutcome(new ResultAssembly(done.Market).Build(done, slices, history, run));
    }

    /// <summary>The round at a stage that has been planned. At the last stage, it is the one that is done.</summary>
    private ValuationStage PlannedRound(int stage)
    {
        lock (gate)
            return rounds[stage - FirstValuation];
    }

    /// <summary>A round of valuation, with its progress scaled so that the last stage gets its share.</summary>
    private Stage LeavingRoomForLast(Stage round, IReadOnlyList<Blob> finished)
    {
        var start = GetRegressionStage(finished).Stage.DoneAfter;
        var firstRound = GetValuationStage(finished, FirstValuation);
        var cost = firstRound.Stage.Series.Sum(series => series.Cost);
        var lastCost = last.EstimateCost(cost - firstRound.Exposure.Series.Sum(series => series.Cost));
        var share = lastCost == 0 ? 1 : cost / (cost + lastCost);
        return round with { DoneAfter = double.Lerp(start, round.DoneAfter, share) };
    }

    private BootstrapStage GetBootstrapStage(IReadOnlyList<Blob> finished)
    {
        lock (gate)
        {
            bootstrap ??= calibration.Finish(finished[Calibration]);
            return bootstrap;
        }
    }

    private RegressionStage GetRegressionStage(IReadOnlyList<Blob> finished)
    {
        lock (gate)
        {
            regression ??= GetBootstrapStage(finished).Finish(finished[Bootstrap]);
            return regression;
        }
    }

    /// <summary>The round of valuation at position <paramref name="stage"/> in the plan.</summary>
    private ValuationStage GetValuationStage(IReadOnlyList<Blob> finished, int stage)
    {
        lock (gate)
        {
            if (rounds.Count == 0)
                rounds.Add(GetRegressionStage(finished).Finish(finished[Regression], batchPaths));

            while (FirstValuation + rounds.Count <= stage)
                rounds.Add(rounds[^1].Finish(finished[Regression + rounds.Count]));

            return rounds[stage - FirstValuation];
        }
    }
}
