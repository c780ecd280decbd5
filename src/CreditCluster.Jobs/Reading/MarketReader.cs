using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Jobs.Reading;

/// <summary>
/// Reads what a job's trades are valued on: its discount curves, issuers, indices and short rate, with their models and
/// their calibration.
/// </summary>
internal sealed class MarketReader
{
    private readonly Fields job;
    private readonly DiscountCurves curves;
    private readonly CalibrationReader? calibration;

    public MarketReader(Fields job, InputNotices notices)
    {
        this.job = job;
        curves = DiscountReader.Read(job.Required("discount"));
        calibration = job.Optional("calibration") is { } written ? new CalibrationReader(written) : null;
        var settings = calibration?.Settings;

        IssuersById = ReadIssuers(notices);
        IssuerNames = new IssuerNames(IssuersById);
        IndicesById = new IndexReader(IssuersById, curves, settings).Read(job.Optional("indices"));
        Indices = [.. IndicesById.Values.OfType<CreditIndex>()];
        var shortRate = job.Optional("shortRate");
        Rate = ShortRateReader.Read(shortRate, curves.CurveFor(shortRate), settings);

        var modelled = Array.FindAll(IssuerNames.Valid, issuer => issuer.Model is not DeterministicModel);
        CheckCalibration(modelled);
        IssuerCalibration = modelled.Length > 0 ? settings : null;
        EarlierFits = calibration?.EarlierFits.Match(modelled, Indices, Rate) ?? EarlierFits.None;
    }

    /// <summary>The valid issuers in the job's order, followed by the invalid ones as null.</summary>
    public OrderedDictionary<string, Issuer?> IssuersById { get; }

    public IssuerNames IssuerNames { get; }

    /// <summary>The indices in the job's order. An invalid one is null.</summary>
    public OrderedDictionary<string, CreditIndex?> IndicesById { get; }

    /// <summary>The valid indices.</summary>
    public CreditIndex[] Indices { get; }

    /// <summary>The short rate; null if interest rates are deterministic.</summary>
    public RateInputs? Rate { get; }

    /// <summary>True if the job has the key <c>calibration</c>.</summary>
    public bool HasCalibration => calibration is not null;

    /// <summary>True if the short rate is calibrated to caps.</summary>
    public bool HasCaps => Rate is { Caps.Length: > 0 };

    /// <summary>How the issuers' models are calibrated; null if they are not, or no issuer has one.</summary>
    public CalibrationSettings? IssuerCalibration { get; }

    public EarlierFits EarlierFits { get; }

    /// <summary>Warns if one curve discounts several currencies.</summary>
    public void WarnOfCurrencies()
    {
        var ofIssuers = IssuerNames.Valid.Select(issuer => issuer.Currency);
        curves.CheckCurrencies(ofIssuers.Concat(Indices.Select(index => index.Currency)), job.Self);
    }

    private OrderedDictionary<string, Issuer?> ReadIssuers(InputNotices notices)
    {
        var models = new ModelReader(job.Optional("model"), calibration?.Settings.Fixed);
        var directory = new IssuerDirectory(notices);
        var list = job.Optional("issuers");
        if (list is null && !job.Has("indices"))
            job.MarkMissing("issuers", "\"issuers\" is missing");

        var mayBeEmpty = notices.Issuers.Count > 0 || job.Has("indices");
        IssuerReader.Read(mayBeEmpty ? list?.NullIfEmpty() : list, curves, models, directory);
        models.Finish();
        return directory.ById();
    }

    /// <summary>Checks that a calibration has something to fit, and that its keys suit those models.</summary>
    /// <param name="modelled">The valid issuers that have a model.</param>
    private void CheckCalibration(Issuer[] modelled)
    {
        const string NoIndex = "no index has both the model \"jcir\" and \"optionQuotes\" to fit it to";
        if (calibration is null)
            return;

        Issuer[] calibrated =
            [.. modelled, .. Indices.Where(index => index.IsCalibrated).Select(index => index.AsIssuer())];

        // An invalid issuer or index may be the one that was meant to be calibrated.
        var hasInvalid = IssuerNames.Valid.Length < IssuersById.Count || Indices.Length < IndicesById.Count;
        if (job.Has("model") || calibrated.Length > 0 || hasInvalid)
            calibration.Check(calibrated);
        else if (!HasCaps)
            job.Optional("calibration")!.Report(Indices.Length > 0 ? NoIndex : "the job has no \"model\" to calibrate");
    }
}
