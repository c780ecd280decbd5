using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Results;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Exposure;

namespace CreditCluster.Jobs.Planning;

/// <summary>Collects the netting sets' part of a result, with their warnings and errors.</summary>
internal sealed class NettingSetAssembly
{
    /// <param name="done">The last round.</param>
    public NettingSetAssembly(FittedMarket market, ExposureRound done)
    {
        foreach (var set in market.Job.NettingSets)
        {
            if (market.FailureOf(set) is { } failure)
                Errors.Add(failure);
        }

        foreach (var (set, valuation) in done.Values)
            Add(set, valuation);
    }

    public List<NettingSetResult> Results { get; } = [];

    public List<Notice> Warnings { get; } = [];

    public List<Notice> Errors { get; } = [];

    /// <summary>The error of a set that has a member which cannot be fitted; null if it has none.</summary>
    /// <param name="hasFailed">Tells such an issuer by its position among the job's.</param>
    public static Notice? FailureOf(Job job, NettingSet set, Func<int, bool> hasFailed) => set.Members
        .Where(hasFailed)
        .Select(member => $"it needs the issuer {job.Issuers[member].Id}, which cannot be fitted")
        .Select(cause => new Notice("issuerFailed", NettingSetMessage.Of(set.Id, cause)))
        .FirstOrDefault();

    private static Notice NoticeOf(NettingSet set, Remark remark) =>
        new(remark.Code, NettingSetMessage.Of(set.Id, remark.Message));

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
