using CreditCluster.Jobs.Results;
using CreditCluster.Pricing.Market;

namespace CreditCluster.Jobs.Reading;

/// <summary>A model's keys as one issuer sees them: its own values over the job's. Both are checked.</summary>
/// <param name="issuer">Null where the job has no readable issuer, and the model is only checked.</param>
internal sealed class ModelKeys(Fields shared, Fields? own, Fields? issuer, bool hasCurve)
{
    private readonly List<Parameter> parameters = [];

    public bool HasCurve => hasCurve;

    /// <summary>The numbers that were read, for the result.</summary>
    public Parameter[] Parameters => [.. parameters];

    public double Number(string key, Bounds bounds, double? otherwise = null) =>
        Read(key, value => value.Number(bounds), otherwise).Pieces[0].Value;

    public Steps Steps(string key, Bounds bounds) => Read(key, value => value.Steps(bounds) ?? double.NaN, otherwise: null);

    public T Choice<T>(string key, T otherwise)
        where T : struct, Enum
    {
        var general = shared.Choice(key, otherwise);
        return own?.Choice(key, general) ?? general;
    }

    public void NeedCurve(string reason)
    {
        if (!hasCurve)
            issuer?.Miss("quotes", $"needs \"quotes\" or \"hazard\" for {reason}");
    }

    private Steps Read(string key, Func<Value, Steps> read, double? otherwise)
    {
        var general = shared.Optional(key) is { } inModel ? read(inModel) : null;
        var steps = own?.Optional(key) is { } inIssuer ? read(inIssuer) : general;
        if (steps is null && otherwise is null && issuer is not null)
            (own ?? shared).Miss(key, own is null ? $"\"{key}\" is missing" : $"\"{key}\" is missing, here and in \"model\"");

        steps ??= otherwise ?? double.NaN;
        parameters.Add(new Parameter(key, steps.Pieces));
        return steps;
    }
}
