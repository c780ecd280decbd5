using CreditCluster.Jobs.Results;
using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Jobs.Planning;

/// <summary>Puts the stages' outputs back in the job's order, under the job's ids.</summary>
internal static class ResultAssembly
{
    public static JobResult Of(Job job, ReadyIssuer[] fits, Dictionary<string, ValuedTrade> valued, RunFacts run)
    {
        List<IssuerResult> issuers = [];
        List<TradeResult> trades = [];
        List<Notice> warnings = [];
        List<Notice> errors = [];
        foreach (var (issuer, (fit, _, _)) in job.Issuers.Zip(fits))
        {
            warnings.AddRange(fit.Warnings.Select(warning => new Notice(warning.Code, warning.Message, Issuer: issuer.Id)));
            if (fit.Error is { } error)
                errors.Add(new Notice(error.Code, error.Message, Issuer: issuer.Id));
            else
                issuers.Add(new IssuerResult(issuer.Id, issuer.Parameters, HazardOf(fit.Curve)));
        }

        foreach (var trade in job.Trades)
        {
            var value = valued.GetValueOrDefault(trade.Id) ?? WithoutIssuer(job.Issuers[trade.Issuer]);
            warnings.AddRange(value.Warnings.Select(warning => new Notice(warning.Code, warning.Message, Trade: trade.Id)));
            if (job.Risk.Length > 0 && trade.Method != PricingMethod.Analytic && value.Measures is [{ Name: Measure.Pv }, ..])
                warnings.Add(new Notice(Remarks.NoRisk, "risk is given only for trades that are valued in closed form", Trade: trade.Id));

            if (value.Error is { } error)
                errors.Add(new Notice(error.Code, error.Message, Trade: trade.Id));
            else
                trades.Add(new TradeResult(trade.Id, [.. value.Measures.Select(MeasureOf)]));
        }

        var status = errors.Count == 0 ? JobStatus.Succeeded : trades.Count > 0 ? JobStatus.Partial : JobStatus.Failed;
        return new JobResult(status, issuers, trades, warnings, errors, run);
    }

    private static Parameter? HazardOf(FittedCurve? curve) => curve is null ? null : new("hazard", [.. curve.Until.Zip(curve.Hazard)]);

    private static MeasureResult MeasureOf(ValuedMeasure measure) =>
        new(measure.Name, measure.Value, measure.HasStdError ? measure.StdError : null, measure.HasBucket ? measure.Bucket : null);

    private static ValuedTrade WithoutIssuer(Issuer issuer) =>
        new() { Error = new Remark { Code = "issuerFailed", Message = $"its issuer, {issuer.Id}, could not be fitted" } };
}
