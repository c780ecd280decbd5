using CreditCluster.Jobs.Results;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Contracts;
using CreditCluster.Pricing.Models;

namespace CreditCluster.Jobs.Planning;

/// <summary>Puts the stages' outputs back in the job's order, under the job's ids.</summary>
internal static class ResultAssembly
{
    public static JobResult Of(Job job, ReadyRate? rate, ReadyIssuer[] fits, Dictionary<string, ValuedTrade> valued, RunFacts run)
    {
        List<IssuerResult> issuers = [];
        List<TradeResult> trades = [];
        List<Notice> warnings = [.. rate?.Warnings.Select(OfRate) ?? []];
        List<Notice> errors = rate?.Error is { } failure ? [OfRate(failure)] : [];
        foreach (var (issuer, ready) in job.Issuers.Zip(fits))
        {
            var fit = ready.Fit;
            warnings.AddRange(fit.Warnings.Select(warning => new Notice(warning.Code, warning.Message, Issuer: issuer.Id)));
            if (fit.Error is { } error)
                errors.Add(new Notice(error.Code, error.Message, Issuer: issuer.Id));
            else
                issuers.Add(new IssuerResult(issuer.Id, new(ready.Model.Parameters, issuer.Choices, FitOf(fit.Fit)), fit.Curve?.ToSteps()));
        }

        foreach (var trade in job.Trades)
        {
            var value = valued.GetValueOrDefault(trade.Id) ?? Unvalued(job.Issuers[trade.Issuer], fits[trade.Issuer]);
            warnings.AddRange(value.Warnings.Select(warning => new Notice(warning.Code, warning.Message, Trade: trade.Id)));
            if (job.Risk.Length > 0 && trade.Method == PricingMethod.MonteCarlo && value.Measures is [{ Name: Measure.Pv }, ..])
                warnings.Add(new Notice(Remarks.NoRisk, "risk is not given for trades that are simulated", Trade: trade.Id));

            if (value.Error is { } error)
                errors.Add(new Notice(error.Code, error.Message, Trade: trade.Id));
            else
                trades.Add(new TradeResult(trade.Id, Names.Of(trade.Method), [.. value.Measures.Select(MeasureOf)]));
        }

        var isAnyLeft =
            job.Trades.Length > 0 ? trades.Count > 0 : rate?.Fit is not null || (job.Calibration is not null && issuers.Count > 0);
        var status = errors.Count == 0 ? JobStatus.Succeeded : isAnyLeft ? JobStatus.Partial : JobStatus.Failed;
        var shortRate = rate?.Fit is null ? null : new ModelResult(rate.Rate!.Model.Parameters, [], FitOf(rate.Fit));
        return new JobResult(status, issuers, trades, warnings, errors, run) { ShortRate = shortRate };
    }

    private static Notice OfRate(Remark remark) => new(remark.Code, $"short rate: {remark.Message}");

    private static FitResult? FitOf(FitFigures? fit) => fit is null
        ? null
        : new FitResult([.. fit.Figures.Select(figure => (figure.Name, figure.Value))], [.. fit.Tables.Select(TableOf)]);

    private static Table TableOf(NumberTable table) => new(table.Name, [.. table.Columns], [.. table.Cells.Chunk(table.Columns.Count)]);

    private static MeasureResult MeasureOf(ValuedMeasure measure) =>
        new(measure.Name, measure.Value, measure.HasStdError ? measure.StdError : null, measure.HasBucket ? measure.Bucket : null)
        {
            GridError = measure.HasGridError ? measure.GridError : null,
        };

    private static ValuedTrade Unvalued(Issuer issuer, ReadyIssuer ready) => new()
    {
        Error = ready.Fit.Error is null
            ? new Remark { Code = "shortRateFailed", Message = "its value depends on the short rate, which could not be calibrated" }
            : new Remark { Code = "issuerFailed", Message = $"its issuer, {issuer.Id}, could not be fitted" },
    };
}
