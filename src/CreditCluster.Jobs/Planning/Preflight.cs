using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing;
using CreditCluster.Pricing.Calibration;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The failures of a valid job that can be found without a search or a valuation: issuers whose quotes give no curve,
/// or are too few for the calibration, or whose model cannot be fitted to the curve.
/// </summary>
/// <param name="Errors">The errors that running the job would give for those issuers, and their netting sets.</param>
/// <param name="LeavesNothing">True if running the job would give no result at all.</param>
public sealed record Preflight(IReadOnlyList<Notice> Errors, bool LeavesNothing)
{
    /// <summary>The failures of indices that nothing uses, of which running the job would only warn.</summary>
    public IReadOnlyList<Notice> Warnings { get; private init; } = [];

    /// <summary>Bootstraps each issuer's curve, and sets up its calibration or its model.</summary>
    public static Preflight Of(Job job, CancellationToken cancellation = default)
    {
        var usages = IssuerUsage.Of(job);
        var failures = new PricingException?[job.Issuers.Length];
        foreach (var (index, issuer) in job.Issuers.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            failures[index] = issuer.CopyIndex > 0 ? failures[index - 1] : FailureOf(job, issuer, usages[index]);
        }

        var errors =
            from issuer in job.Issuers.Index()
            let failure = failures[issuer.Index]
            where failure is not null
            select new Notice(failure.Code, failure.Message, Issuer: issuer.Item.Id);

        var indexFailures = Array.ConvertAll(job.Indices, FailureOf);
        var issuerSets = job.Trades
            .Where(trade => trade.Index is null || indexFailures[trade.Index.Position] is null)
            .Select(trade => trade.Issuers)
            .Distinct();
        var leavesSomething = job.Trades.Length + job.SkippedTrades.Length > 0
            ? issuerSets.Any(set => Array.TrueForAll(set, issuer => failures[issuer] is null))
            : job.Rate is { Caps.Length: > 0 } || failures.Contains(null) || indexFailures.Contains(null);
        var byNeed = job.Indices.ToLookup(new IndexUsage(job).IsNeeded, index => indexFailures[index.Position]);
        Notice[] all = [.. errors, .. byNeed[true].OfType<Notice>(), .. FailuresOfNettingSets(job, failures)];
        return new Preflight(all, LeavesNothing: !leavesSomething)
        {
            Warnings = [.. byNeed[false].OfType<Notice>()],
        };
    }

    private static IEnumerable<Notice> FailuresOfNettingSets(Job job, PricingException?[] failures) =>
        job.NettingSets
            .Select(set => NettingSetAssembly.FailureOf(job, set, member => failures[member] is not null))
            .OfType<Notice>();

    private static Notice? FailureOf(CreditIndex index)
    {
        try
        {
            IndexFitting.CurvesOf(index);
            return null;
        }
        catch (PricingException failure)
        {
            return new Notice(failure.Code, IndexMessage.Of(index.Id, failure.Message));
        }
    }

    private static PricingException? FailureOf(Job job, Issuer issuer, IssuerUsage usage)
    {
        try
        {
            var quotes = issuer.Bootstrap();
            if (job.Calibration is { } settings)
            {
                issuer.Model.Calibrate(quotes, settings);
                return null;
            }

            // A short rate that is still to be calibrated has no part in whether the issuer's own model fits.
            var modelled = issuer.Model.Apply(issuer.Inputs, quotes.Curve);
            new IssuerChecks(job, rate: null, usage, bumps: []).CheckScheme(modelled);
            return null;
        }
        catch (PricingException failure)
        {
            return failure;
        }
    }
}
