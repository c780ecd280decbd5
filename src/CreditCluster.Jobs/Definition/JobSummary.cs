using CreditCluster.Pricing;
using CreditCluster.Work;

namespace CreditCluster.Jobs.Definition;

/// <summary>Words what running a job would do, in a few lines for a person.</summary>
internal sealed class JobSummary(Job job)
{
    public IEnumerable<string> Lines()
    {
        var quotedCount = job.Issuers.Count(issuer => issuer.IsQuoted);
        if (job.Issuers.Length > 0 || job.Indices.Length == 0)
            yield return $"{Count(job.Issuers.Length, "issuer")}, {quotedCount:N0} bootstrapped from quotes";

        if (job.Indices.Length > 0)
            yield return job.Indices.Length == 1 ? "1 index" : $"{job.Indices.Length:N0} indices";

        if (job.Rate is { Caps.Length: > 0 })
        {
            var caps = Count(job.Rate.Caps.Length, "cap");
            yield return $"the short rate calibrated to {caps}, from {Count(job.Rate.Settings.Starts, "start")}";
        }

        if (job.Calibration is not null)
            yield return $"each issuer calibrated from {Count(job.Calibration.Starts, "start")}";

        if (job.EarlierFits.Count > 0)
            yield return $"{Count(job.EarlierFits.Count, "calibration")} from an earlier fit first";

        foreach (var (method, tradeCount) in job.Trades.CountBy(trade => trade.Method).OrderBy(each => each.Key))
        {
            yield return Count(tradeCount, "trade") + method switch
            {
                PricingMethod.Analytic => " in closed form",
                PricingMethod.Pde => DescribePde(),
                _ => DescribeMonteCarlo(),
            };
        }

        if (job.NettingSets.Length > 0)
            yield return Count(job.NettingSets.Length, "netting set") + DescribeMonteCarlo();

        if (job.Totals is not null)
            yield return DescribeTotals(job.Totals);

        if (job.Scenarios.Length > 0)
            yield return Count(job.Scenarios.Length, "scenario");

        if (job.History is { } history)
            yield return $"value at risk at {history.Confidence}, from {Count(history.Moves.Count, "past move")}";

        if (job.Risk.Length > 0)
            yield return $"risk: {string.Join(", ", job.Risk.Select(Names.Of))}";
    }

    private static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    private static string DescribeTotals(TotalsRequest totals)
    {
        var currency = totals.Currency is null ? "" : $" in {totals.Currency}";
        var labels = totals.By.Length == 0 ? "" : $", by {string.Join(", ", totals.By)}";
        return $"totals{currency}{labels}";
    }

    private string DescribePde()
    {
        var from = job.Grid.IsAdaptive ? "from " : "";
        return $" by the pricing equation: {from}{job.Grid.States:N0} states, {job.Grid.Steps:N0} steps";
    }

    private string DescribeMonteCarlo()
    {
        var (paths, seed, stepsPerYear, scheme) = job.Simulation;
        var upTo = job.Simulation.TargetStdError is null ? "" : "up to ";
        var stepping = job.Indices.Length > 0 || job.Issuers.Any(issuer => issuer.Model.NeedsTimeGrid)
            ? $"{Count(stepsPerYear, "step")} a year, scheme {Names.Of(scheme)}, "
            : "";
        return $" by Monte Carlo: {upTo}{paths:N0} paths, {stepping}seed {seed}";
    }
}
