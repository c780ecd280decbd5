using CreditCluster.Pricing.Calibration;

namespace CreditCluster.Jobs.Definition;

/// <summary>The earlier fits from which a job's calibrations start. Each is of the model that the job fits.</summary>
/// <param name="Issuers">By the issuer's id.</param>
/// <param name="Indices">By the index's id.</param>
internal sealed record EarlierFits(
    IReadOnlyDictionary<string, EarlierFit> Issuers, IReadOnlyDictionary<string, EarlierFit> Indices, EarlierFit? Rate)
{
    public static EarlierFits None { get; } =
        new(new Dictionary<string, EarlierFit>(), new Dictionary<string, EarlierFit>(), Rate: null);

    public int Count => Issuers.Count + Indices.Count + (Rate is null ? 0 : 1);
}
