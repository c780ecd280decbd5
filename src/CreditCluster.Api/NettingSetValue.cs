using CreditCluster.Jobs.Results;
using CreditCluster.Pricing.Exposure;

namespace CreditCluster.Api;

/// <summary>The exposure to one counterparty and its price, in the currency of the netting set's trades.</summary>
public sealed class NettingSetValue
{
    private readonly NettingSetResult set;

    internal NettingSetValue(NettingSetResult set)
    {
        this.set = set;
        Cva = MeasureValue.Of(set.Cva);
        Dva = set.Dva is { } dva ? MeasureValue.Of(dva) : null;
        EffectiveEpe = MeasureValue.Of(set.EffectiveEpe);
    }

    /// <summary>The credit valuation adjustment: today's value of what the counterparty's default would cost.</summary>
    public MeasureValue Cva { get; }

    /// <summary>The debit valuation adjustment; null unless the set names <c>own</c>.</summary>
    public MeasureValue? Dva { get; }

    /// <summary>Basel's effective expected positive exposure, not discounted.</summary>
    public MeasureValue EffectiveEpe { get; }

    /// <summary>The exposure on each of the set's dates, from the first to the last.</summary>
    public IReadOnlyList<DatedExposure> Profile => field ??= [.. set.Profile.Select(date => new DatedExposure(date))];

    /// <summary>The parts of <see cref="Cva"/>, by the trade's id. A hedge's can be negative.</summary>
    public IReadOnlyDictionary<string, MeasureValue> AllocatedCva =>
        field ??= MeasureValue.ByBucket(set.Named(ExposureMeasures.AllocatedCva));

    /// <summary>
    /// The change in <see cref="Cva"/> for a basis point of spread, by the id of an issuer or party; empty unless the
    /// job's <c>risk</c> asks for it.
    /// </summary>
    public IReadOnlyDictionary<string, MeasureValue> Cs01 =>
        field ??= MeasureValue.ByBucket(set.Named(NettingSetResult.Cs01));

    /// <summary>The change in <see cref="Cva"/> in each of the job's named scenarios, by the scenario's id.</summary>
    public IReadOnlyDictionary<string, MeasureValue> Scenarios =>
        field ??= MeasureValue.ByBucket(set.Named(MeasureResult.Pnl));

    /// <summary>All the measures by name, such as <c>cva</c> or <c>pfe[0.25]</c>.</summary>
    public IReadOnlyDictionary<string, MeasureValue> Measures => field ??= MeasureValue.ByLabel(set.Measures);

    /// <summary>One of the set's <see cref="Measures"/>, by name.</summary>
    /// <exception cref="KeyNotFoundException">The set has no such measure.</exception>
    public MeasureValue this[string measure] => MeasureValue.Find(Measures, measure, "netting set");
}
