using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Results;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Exposure;

namespace CreditCluster.Jobs.Planning;

/// <summary>Collects the netting sets' part of a result, with their warnings and errors.</summary>
internal sealed class NettingSetAssembly
{
    /// <param name="done">The last round.</param>
    public NettingSetAssembly(FittedMarket market, ExposureRound done)
    {
        Errors.AddRange(market.Job.SkippedNettingSets);
        foreach (var set in market.Job.NettingSets)
        {
            if (market.FailureOf(set) is { } failure)
                Errors.Add(NoticeOf(set, Messages.Of(failure)));
        }

        foreach (var (set, valuation) in done.Values)
            Add(set, valuation);
    }

    public List<NettingSetResult> Results { get; } = [];

    public List<Notice> Warnings { get; } = [];

    public List<Notice> Errors { get; } = [];

    private static Notice NoticeOf(NettingSet set, Remark remark) =>
        new(remark.Code, $"netting set {set.Id}: {remark.Message}");

    private void Add(NettingSet set, Valuation valuation)
    {
        var valued = Messages.ValueOrError(() => Messages.Of(valuation));
        if (valued.Error is not null)
        {
            Errors.Add(NoticeOf(set, valued.Error));
            return;
        }

        Results.Add(new NettingSetResult(set.Id, [.. valued.Measures.Select(Messages.ToResult)]));
        Warnings.AddRange(valued.Warnings.Select(warning => NoticeOf(set, warning)));
        if (valued.FailedScenarios.Count > 0)
            Errors.Add(NoticeOf(set, ScenarioErrors.Of([.. valued.FailedScenarios])));
    }
}
