using CreditCluster.Pricing.Curves;
using CreditCluster.Pricing.Market;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Jobs.Definition;

/// <summary>One series of a credit index as the job defines it, before it is fitted to its quotes.</summary>
/// <param name="Id">The index's id, unique among the job's indices.</param>
/// <param name="Position">Its position among them.</param>
/// <param name="Constituents">The live names, in the job's order; empty if it has only quotes.</param>
internal sealed record CreditIndex(string Id, int Position, IndexInputs Inputs, Issuer[] Constituents)
{
    /// <summary>The currency of the index's trades; null if neither it nor its discount curve names one.</summary>
    public string? Currency { get; init; }

    /// <summary>The calendar of the index's currency, which moves the dates of its standard contracts.</summary>
    public HolidayCalendar Holidays { get; init; } = HolidayCalendar.WeekendsOnly;

    /// <summary>The model of the index's options; null if it has none.</summary>
    public IndexModel? Model { get; init; }

    public IndexOptionQuote[] OptionQuotes { get; init; } = [];

    /// <summary>The quotes from which base correlations are bootstrapped, in order of attachment.</summary>
    public TrancheQuote[] TrancheQuotes { get; init; } = [];

    /// <summary>The base correlations, if they are given and not bootstrapped.</summary>
    public BaseCorrelations? BaseCorrelations { get; init; }

    /// <summary>The id of a constituent that is invalid and skipped, so that the index has no value.</summary>
    public string? SkippedConstituent { get; init; }

    /// <summary>Whether the job fits a model of the index's intensity to its option quotes.</summary>
    public bool IsCalibrated => Model is IntensityIndexModel { Calibration: not null };

    /// <summary>An index with a model of its intensity, as an issuer for the checks that the two share.</summary>
    public Issuer AsIssuer()
    {
        var intensity = ((IntensityIndexModel)Model!).Intensity;
        var curve = new CurveInputs(Inputs.Discount, Inputs.Recovery, Inputs.Quotes, Hazard: null, NegativeHazard.Fail);
        return new Issuer(Id, curve, IsQuoted: true, [], IsCalibrated ? intensity.Uncalibrated() : intensity, []);
    }
}

/// <summary>The model of an index's options.</summary>
internal abstract record IndexModel;

/// <summary>Pedersen's model of the quoted spread, or Black's of the price.</summary>
/// <param name="Volatility">Null if the volatility comes from the index's option quotes.</param>
internal sealed record LognormalIndexModel(double? Volatility, bool IsOfPrice) : IndexModel;

/// <summary>A model of the index's intensity.</summary>
/// <param name="Calibration">How it is fitted to the index's option quotes; null if it is used as given.</param>
internal sealed record IntensityIndexModel(CreditModel Intensity, CalibrationSettings? Calibration) : IndexModel;
