using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Results;
using CreditCluster.Pricing.Exposure;

namespace CreditCluster.Jobs.Charts;

/// <summary>A netting set's result, with what a report must know of its terms.</summary>
/// <param name="Counterparty">The counterparty's id.</param>
/// <param name="Currency">That of its trades; null if the job names none, or no trade has anything left to pay.</param>
public sealed record ReportedSet(NettingSetResult Result, NettingSet Terms, string Counterparty, string? Currency)
{
    /// <summary>The sets with the largest CVA, from the largest.</summary>
    public static ReportedSet[] Largest(Job job, ResultDocument result, int maxCount)
    {
        var termsById = job.NettingSets.ToDictionary(set => set.Id);
        ReportedSet Of(NettingSetResult set)
        {
            var terms = termsById[set.Id];
            var currency = terms.Issuers.Select(issuer => job.Issuers[issuer].Currency).FirstOrDefault();
            return new ReportedSet(set, terms, job.Issuers[terms.Counterparty].Id, currency);
        }

        return [.. result.LargestNettingSets(maxCount).Select(Of)];
    }
}
