using CreditCluster.Jobs.Work;

namespace CreditCluster.Jobs.Planning;

/// <summary>A pricing job has two stages: its issuers are fitted, and then its trades are valued.</summary>
internal sealed class PricingPlan(Job job, long? batchPaths) : IPlan
{
    private const int FittingStage = 0;
    private const int ValuationStage = 1;

    private readonly Fitting fitting = new(job);
    private readonly Lock gate = new();
    private Valuing? valuing;

    public Stage? NextStage(IReadOnlyList<Blob> finished) => finished.Count switch
    {
        FittingStage => fitting.Stage,
        ValuationStage => ValuingAfter(finished).Stage,
        _ => null,
    };

    public byte[] Run(Unit unit, IReadOnlyList<Blob> finished, CancellationToken cancellation) =>
        unit.Stage == FittingStage ? fitting.Run(unit, cancellation) : ValuingAfter(finished).Run(unit, cancellation);

    public byte[] Merge(int stage, int series, byte[] left, byte[] right) =>
        stage == FittingStage || series == Valuing.ClosedFormSeries ? [.. left, .. right] : SimulatedIssuer.Merge(left, right);

    public Outcome Assemble(IReadOnlyList<Blob> finished, RunReport report)
    {
        var stage = ValuingAfter(finished);
        var trades = stage.Finish(finished[ValuationStage]);
        var run = stage.Facts(report, report.StageSeconds[ValuationStage]);
        return Outcome.Of(ResultAssembly.Of(job, stage.Issuers, trades, run));
    }

    /// <summary>A job's first stage has only one possible output, so it is decoded once.</summary>
    private Valuing ValuingAfter(IReadOnlyList<Blob> finished)
    {
        lock (gate)
            return valuing ??= new Valuing(job, fitting.Finish(finished[FittingStage]), batchPaths);
    }
}
