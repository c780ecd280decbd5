using CreditCluster.Jobs.Checking;
using CreditCluster.Jobs.Definition;
using CreditCluster.Jobs.Syntax;
using CreditCluster.Jobs.Tables;
using CreditCluster.Pricing.Calibration;
using CreditCluster.Pricing.Modelling;

namespace CreditCluster.Jobs.Reading;

/// <summary>Reads a calibration's <c>startFrom</c>, as <see cref="EarlierResult"/> has written it out.</summary>
internal sealed class EarlierFitReader
{
    private const int MaxParameters = 50;

    private static readonly Bounds AnyValue = new(-1e20, 1e20);
    private static readonly Bounds AnyError = new(0, 1e20);

    private readonly Value? startFrom;
    private readonly Dictionary<string, EarlierModel> issuers;
    private readonly Dictionary<string, EarlierModel> indices;
    private readonly EarlierModel? rate;

    public EarlierFitReader(Value? startFrom)
    {
        this.startFrom = startFrom;
        var fields = startFrom?.Fields();
        issuers = ReadById(fields?.Optional("issuers"), Limits.Issuers);
        indices = ReadById(fields?.Optional("indices"), Limits.Indices);
        rate = ReadModel(fields?.Optional("shortRate"));
        fields?.Finish();
    }

    /// <summary>The earlier fits of the models that the job calibrates. Warns if there is none.</summary>
    public EarlierFits Match(Issuer[] ownIssuers, CreditIndex[] ownIndices, RateInputs? ownRate)
    {
        if (startFrom is null)
            return EarlierFits.None;

        Dictionary<string, EarlierFit> ofIssuers = [];
        foreach (var issuer in ownIssuers)
        {
            var earlier = issuers.GetValueOrDefault(issuer.Id);
            if (earlier is not null && earlier.Fit.IsOf(issuer.Model) && earlier.Choices.SetEquals(issuer.Choices))
                ofIssuers[issuer.Id] = earlier.Fit;
        }

        Dictionary<string, EarlierFit> ofIndices = [];
        foreach (var index in ownIndices.Where(index => index.IsCalibrated))
        {
            if (indices.GetValueOrDefault(index.Id)?.Fit is { } fit && fit.IsOf(index.AsIssuer().Model))
                ofIndices[index.Id] = fit;
        }

        var isOfRate = ownRate is { Caps.Length: > 0 } && rate is not null && rate.Fit.IsOf(ownRate.Given.Model);
        var fits = new EarlierFits(ofIssuers, ofIndices, isOfRate ? rate!.Fit : null);
        if (fits.Count == 0)
            startFrom.WarnNoEffect("it has no calibrated parameters for any of this job's ids with the same model");

        return fits;
    }

    private static Dictionary<string, EarlierModel> ReadById(Value? models, int limit)
    {
        Dictionary<string, EarlierModel> byId = [];
        foreach (var (id, value) in models?.Members(limit) ?? [])
        {
            if (ReadModel(value) is { } model)
                byId[id] = model;
        }

        return byId;
    }

    private static EarlierModel? ReadModel(Value? model)
    {
        if (model?.Fields() is not { } fields)
            return null;

        List<Parameter> parameters = [];
        HashSet<(string, string)> choices = [];
        foreach (var (name, value) in fields.Required("parameters")?.Members(MaxParameters) ?? [])
        {
            // A word, such as the kind of shift, chooses among models. Any other text is a misspelt number.
            if (value.Node is TextNode { Text: [_, ..] word } && word.All(char.IsAsciiLetter))
                choices.Add((name, word));
            else if (value.Steps(AnyValue) is { } steps)
                parameters.Add(new Parameter(name, steps));
        }

        var errors = new FitErrors(
            fields.Number(EarlierResult.PriceError, AnyError, otherwise: 0),
            fields.Number(EarlierResult.VolError, AnyError, otherwise: 0),
            fields.Number(EarlierResult.ProbabilityError, AnyError, otherwise: 0));
        fields.Finish();
        return new EarlierModel(new EarlierFit([.. parameters], errors), choices);
    }

    /// <param name="Choices">The model's words, as in <see cref="Issuer.Choices"/>.</param>
    private sealed record EarlierModel(EarlierFit Fit, HashSet<(string Key, string Word)> Choices);
}
