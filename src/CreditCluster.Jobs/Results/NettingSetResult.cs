using CreditCluster.Pricing.Exposure;

namespace CreditCluster.Jobs.Results;

/// <summary>One netting set's part of a result. Its amounts are in the currency of its trades.</summary>
/// <param name="Measures">
/// The CVA, any DVA and the effective EPE; the three profiles by date; the CVA by trade; and any changes of the CVA.
/// </param>
public sealed record NettingSetResult(string Id, IReadOnlyList<MeasureResult> Measures)
{
    /// <summary>The name of the CVA's sensitivity to a spread, whose bucket is the id of an issuer or party.</summary>
    public const string Cs01 = "cs01";

    public MeasureResult Cva => Named(ExposureMeasures.Cva).First();

    /// <summary>Null unless the set names our own party.</summary>
    public MeasureResult? Dva => Named(ExposureMeasures.Dva).Cast<MeasureResult?>().FirstOrDefault();

    public MeasureResult EffectiveEpe => Named(ExposureMeasures.EffectiveEpe).First();

    /// <summary>The three profiles side by side, from the first date to the last.</summary>
    public IEnumerable<ProfilePoint> Profile => Named(ExposureMeasures.Epe)
        .Zip(Named(ExposureMeasures.Ene), Named(ExposureMeasures.Pfe))
        .Select(date => new ProfilePoint(date.First.Bucket!, date.First, date.Second, date.Third));

    /// <summary>A measure's one value or its buckets; empty if the set has no such measure.</summary>
    public IEnumerable<MeasureResult> Named(string name) => Measures.Where(measure => measure.Name == name);

    /// <summary>All of a measure's buckets in order, or if they are too many, the largest in size first.</summary>
    public MeasureResult[] Largest(string name, int maxCount)
    {
        MeasureResult[] buckets = [.. Named(name)];
        return buckets.Length <= maxCount
            ? buckets
            : [.. buckets.OrderByDescending(bucket => Math.Abs(bucket.Value)).Take(maxCount)];
    }
}

/// <summary>A netting set's exposure on one date.</summary>
/// <param name="Date">The date's key in the result.</param>
public sealed record ProfilePoint(string Date, MeasureResult Epe, MeasureResult Ene, MeasureResult Pfe);
