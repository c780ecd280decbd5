using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing.Contracts;

namespace CreditCluster.Jobs.Planning;

/// <summary>
/// The order of a total's measures: the present value, and then the risk measures as the job lists them. Buckets of
/// quotes go by maturity, and others by name, so the order of the trades plays no part.
/// </summary>
internal sealed class AmountOrder(Job job) : IComparer<AmountKey>
{
    /// <summary>The earliest maturity of any quote of each name; empty if no measure has such buckets.</summary>
    private readonly Dictionary<string, double> maturities = job.Issuers
        .Select(issuer => issuer.Inputs.Quotes)
        .Concat(job.Indices.Select(index => index.Inputs.Quotes))
        .Where(_ => job.Risk.Contains(RiskMeasure.BucketedCs01))
        .SelectMany(quotes => quotes)
        .GroupBy(quote => quote.Name, quote => quote.Schedule.Maturity)
        .ToDictionary(ofName => ofName.Key, ofName => ofName.Min());

    public int Compare(AmountKey x, AmountKey y)
    {
        var byPosition = PositionOf(x).CompareTo(PositionOf(y));
        return byPosition != 0 ? byPosition : string.CompareOrdinal(x.Bucket, y.Bucket);
    }

    private (int Measure, double Maturity) PositionOf(AmountKey key)
    {
        var measure = key.Risk is { } risk ? Array.IndexOf(job.Risk, risk) : -1;
        var maturity = key.Risk == RiskMeasure.BucketedCs01 ? maturities.GetValueOrDefault(key.Bucket!) : 0;
        return (measure, maturity);
    }
}
