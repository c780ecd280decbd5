using CreditCluster.Jobs.Results;
using CreditCluster.Pricing.Models;
using CreditCluster.Pricing.Models.Jcir;

namespace CreditCluster.Jobs.Reading;

/// <summary>Makes each issuer's model from the job's <c>model</c> and the issuer's own <c>parameters</c>.</summary>
internal sealed class ModelReader
{
    private static readonly Dictionary<string, Func<ModelKeys, CreditModel>> Types = new(StringComparer.OrdinalIgnoreCase)
    {
        ["jcir"] = ReadJcir,
    };

    private readonly bool isGiven;
    private readonly Fields? shared;
    private readonly Func<ModelKeys, CreditModel>? read;
    private bool isUsed;

    public ModelReader(Value? model)
    {
        isGiven = model is not null;
        shared = model?.Fields();
        shared?.Required("type")?.TryLookUp(Types, "model", out read);
    }

    /// <returns>Null if the model's type is wrong.</returns>
    public (CreditModel Model, Parameter[] Parameters)? For(Fields issuer, bool hasCurve)
    {
        var own = issuer.Optional("parameters")?.Fields();
        if (!isGiven)
        {
            own?.Self.Report("the job has no \"model\" for these to belong to");
            if (!hasCurve)
                issuer.Miss("quotes", "needs \"quotes\" or \"hazard\", because the job has no \"model\"");

            return (new DeterministicModel(), []);
        }

        if (shared is null || read is null)
            return null;

        var keys = new ModelKeys(shared, own, issuer, hasCurve);
        var model = read(keys);
        own?.Finish();
        isUsed = true;
        return (model, keys.Parameters);
    }

    /// <summary>Call when every issuer has been read.</summary>
    public void Finish()
    {
        if (shared is not null && read is not null && !isUsed)
            read(new ModelKeys(shared, own: null, issuer: null, hasCurve: true));

        if (read is null)
            shared?.Abandon();
        else
            shared?.Finish();
    }

    private static JcirModel ReadJcir(ModelKeys keys)
    {
        var model = new JcirModel(
            keys.Number("initial", Bounds.Intensity),
            keys.Steps("meanReversion", new Bounds(0, 1000)),
            keys.Steps("longRunMean", Bounds.Intensity),
            keys.Steps("volatility", new Bounds(0, 10, Hint: "write a decimal: 0.15 for 15%")),
            keys.Number("jumpRate", new Bounds(0, 1000), otherwise: 0),
            keys.Number("jumpMean", Bounds.Intensity, otherwise: 0),
            keys.Choice("shift", keys.HasCurve ? Shift.Curve : Shift.None));
        if (model.Shift == Shift.Curve)
            keys.NeedCurve("the shift \"curve\"");

        return model;
    }
}
