using CreditCluster.Jobs.Work;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// A pricing job calibrates its models, fits its issuers, learns its exercise rules, and values its trades in rounds. A stage that it
/// does not need has no units.
/// </summary>
internal sealed class PricingPlan(Job job, long? batchPaths) : IPlan
{
    private const int CalibrationStage = 0, FittingStage = 1, PilotStage = 2, ValuationStage = 3;

    private readonly Calibrating calibrating = new(job);

    // Each stage has only one possible output, so it is decoded once.
    private readonly Lock gate = new();
    private Fitting? fitting;
    private Piloting? piloting;
    private readonly List<Valuing> rounds = [];

    public Stage? NextStage(IReadOnlyList<Blob> finished) => finished.Count switch
    {
        CalibrationStage => calibrating.Stage,
        FittingStage => FittingAfter(finished).Stage,
        PilotStage => PilotingAfter(finished).Stage,
        _ => ValuingAfter(finished, finished.Count) is { IsDone: false } round ? round.Stage : null,
    };

    public byte[] Run(Unit unit, IReadOnlyList<Blob> finished, CancellationToken cancellation) => unit.Stage switch
    {
        CalibrationStage => calibrating.Run(unit, cancellation),
        FittingStage => FittingAfter(finished).Run(unit, cancellation),
        PilotStage => PilotingAfter(finished).Run(unit, cancellation),
        _ => ValuingAfter(finished, unit.Stage).Run(unit, cancellation),
    };

    public byte[] Merge(int stage, int series, byte[] left, byte[] right) => stage switch
    {
        CalibrationStage => Calibrating.Merge(left, right),
        >= ValuationStage when series >= Valuing.FirstSimulatedSeries => SimulatedTrades.Merge(left, right),
        _ => [.. left, .. right],
    };

    public Outcome Assemble(IReadOnlyList<Blob> finished, RunReport report)
    {
        var done = ValuingAfter(finished, finished.Count);
        var run = done.Facts(report, report.StageSeconds.Skip(ValuationStage).Sum());
        return Outcome.Of(ResultAssembly.Of(job, FittingAfter(finished).Rate, done.Issuers, done.Values(), run));
    }

    private Fitting FittingAfter(IReadOnlyList<Blob> finished)
    {
        lock (gate)
            return fitting ??= calibrating.Finish(finished[CalibrationStage]);
    }

    private Piloting PilotingAfter(IReadOnlyList<Blob> finished)
    {
        lock (gate)
            return piloting ??= FittingAfter(finished).Finish(finished[FittingStage]);
    }

    private Valuing ValuingAfter(IReadOnlyList<Blob> finished, int stage)
    {
        lock (gate)
        {
            if (rounds.Count == 0)
                rounds.Add(PilotingAfter(finished).Finish(finished[PilotStage], batchPaths));
            while (ValuationStage + rounds.Count <= stage)
                rounds.Add(rounds[^1].Finish(finished[PilotStage + rounds.Count]));
            return rounds[stage - ValuationStage];
        }
    }
}
