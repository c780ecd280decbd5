using CreditCluster.Jobs.Definition;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Results;

/// <summary>
/// Finds signs that a result is not of a given job. A result does not repeat its inputs, so only ids and the names of
/// parameters can be compared.
/// </summary>
public static class JobMismatch
{
    /// <summary>The first such sign, as a clause; null if there is none.</summary>
    public static string? Find(Job job, ResultDocument result)
    {
        // A job that could not be run to its end leaves a result without any ids.
        if (result.Run is null && result.Status == JobStatus.Failed)
            return null;

        var trades = job.Trades.Select(trade => trade.Id);
        var issuers = job.Issuers.Select(issuer => issuer.Id);
        var models = result.Issuers.ToList();
        var modelIds = models.ConvertAll(model => model.Id);
        var errors = result.Errors;
        return OnlyInResult("trade", result.TradeIds, trades)
            ?? OnlyInJob("trade", trades, result.TradeIds, errors.Select(error => error.Trade))
            ?? OnlyInResult("issuer", modelIds, issuers)
            ?? OnlyInJob("issuer", issuers, modelIds, errors.Select(error => error.Issuer))
            ?? OnlyInResult("index", result.Indices.Select(index => index.Id), job.Indices.Select(index => index.Id))
            ?? OnlyInResult("netting set", result.NettingSetIds, job.NettingSets.Select(set => set.Id))
            ?? OnlyInResult("scenario", ScenariosOf(result), job.Scenarios.Select(scenario => scenario.Id))
            ?? OtherModel(job, models)
            ?? OtherSections(job, result);
    }

    private static string? OnlyInResult(string kind, IEnumerable<string> ofResult, IEnumerable<string> ofJob) =>
        ofResult.Except(ofJob).FirstOrDefault() is { } id ? $"only the result has {kind} {Spelling.Quote(id)}" : null;

    /// <param name="failed">The ids that the result's errors name.</param>
    private static string? OnlyInJob(
        string kind, IEnumerable<string> ofJob, IEnumerable<string> valued, IEnumerable<string?> failed) =>
        ofJob.Except(valued.Concat(failed)).FirstOrDefault() is { } id
            ? $"only the job has {kind} {Spelling.Quote(id)}"
            : null;

    /// <summary>The scenarios of the first trade, which stands for all.</summary>
    private static IEnumerable<string> ScenariosOf(ResultDocument result) =>
        from trade in result.Trades.Take(1)
        from measure in trade.Measures
        where measure.IsProfit
        select measure.Bucket;

    private static string? OtherModel(Job job, List<ModelDocument> models)
    {
        bool HasOtherParameters(ModelDocument model)
        {
            var ofJob = job.Issuers[job.IssuerPositions[model.Id]].Model.Parameters;
            return !ofJob.Select(each => each.Name).SequenceEqual(model.Parameters.Select(each => each.Name));
        }

        return models.Find(HasOtherParameters) is { } other
            ? $"they give issuer {Spelling.Quote(other.Id)} different models"
            : null;
    }

    private static string? OtherSections(Job job, ResultDocument result)
    {
        var hasTotals = result.Totals.Count > 0;
        if (hasTotals != (job.Totals is not null))
            return $"only the {(hasTotals ? "result" : "job")} has totals";

        return hasTotals && result.Totals[0].History.Count > 0 && job.History is null
            ? "only the result has a history"
            : null;
    }
}
