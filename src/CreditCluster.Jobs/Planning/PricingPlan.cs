using CreditCluster.Jobs.Work;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// A pricing job calibrates its models, fits its issuers, and values its trades. A stage that it does not need has no units.
/// </summary>
internal sealed class PricingPlan(Job job, long? batchPaths) : IPlan
{
    private const int CalibrationStage = 0, FittingStage = 1, ValuationStage = 2;

    private readonly Calibrating calibrating = new(job);

    // Each stage has only one possible output, so it is decoded once.
    private readonly Lock gate = new();
    private Fitting? fitting;
    private Valuing? valuing;

    public Stage? NextStage(IReadOnlyList<Blob> finished) => finished.Count switch
    {
        CalibrationStage => calibrating.Stage,
        FittingStage => FittingAfter(finished).Stage,
        ValuationStage => ValuingAfter(finished).Stage,
        _ => null,
    };

    public byte[] Run(Unit unit, IReadOnlyList<Blob> finished, CancellationToken cancellation) => unit.Stage switch
    {
        CalibrationStage => calibrating.Run(unit, cancellation),
        FittingStage => FittingAfter(finished).Run(unit, cancellation),
        _ => ValuingAfter(finished).Run(unit, cancellation),
    };

    public byte[] Merge(int stage, int series, byte[] left, byte[] right) => stage switch
    {
        CalibrationStage => Calibrating.Merge(left, right),
        ValuationStage when series != Valuing.ClosedFormSeries => SimulatedIssuer.Merge(left, right),
        _ => [.. left, .. right],
    };

    public Outcome Assemble(IReadOnlyList<Blob> finished, RunReport report)
    {
        var stage = ValuingAfter(finished);
        var trades = stage.Finish(finished[ValuationStage]);
        var run = stage.Facts(report, report.StageSeconds[ValuationStage]);
        return Outcome.Of(ResultAssembly.Of(job, FittingAfter(finished).Rate, stage.Issuers, trades, run));
    }

    private Fitting FittingAfter(IReadOnlyList<Blob> finished)
    {
        lock (gate)
            return fitting ??= calibrating.Finish(finished[CalibrationStage]);
    }

    private Valuing ValuingAfter(IReadOnlyList<Blob> finished)
    {
        var fitted = FittingAfter(finished);
        lock (gate)
            return valuing ??= new Valuing(job, fitted.Finish(finished[FittingStage]), fitted.Rate, batchPaths);
    }
}
